//! The manual, as it stands in `docs/`. The [tutorial](crate::tutorial) shows how to build a group.

// A page links to another by a reference like `[text][input#words]`, which it defines at its foot.
// Markdown takes the first definition of a reference, so `links.md` redirects them all into rustdoc.
macro_rules! pages {
    ($($module:ident: $file:literal,)*) => {$(
        #[doc = include_str!("links.md")]
        #[doc = include_str!(concat!("../../docs/", $file))]
        pub mod $module {}
    )*};
}

pages! {
    architecture: "architecture.md",
    changelog: "changelog.md",
    circuits: "circuits.md",
    command_line: "command-line.md",
    conjugacy: "conjugacy.md",
    contributing: "contributing.md",
    gap: "gap.md",
    glossary: "glossary.md",
    groups: "groups.md",
    hydra: "hydra.md",
    input: "input.md",
    normal_forms: "normal-forms.md",
    one_relator: "one-relator.md",
    performance: "performance.md",
    questions: "questions.md",
    subgroups: "subgroups.md",
}
