//! The kinds of doubt, and the message for each.

/// A kind of second reading.
#[derive(Clone, Debug)]
pub enum Doubt {
    Tab,
    TabBeforeSign,
    SeparateRelators,
    ContinuedLine,
    UnclosedFormula,
    /// A commutator that looks like a list, or that is all there is where a list is wanted.
    ListOfTwo {
        list_is_wanted: bool,
    },
    BracketsInMagma,
    AdditiveImages,
    TildeBetweenWords,
    TildeInLatex,
    StackedExponents,
    GapConvention,
    TowerBase(u64),
    /// A function of another system, whose letters are all generators.
    SpelledFunction(&'static str),
    /// A defined name, and what the same text meant before the definition.
    HidingName(String, String),
    /// The capital of a defined name, the word that it spells, and the name.
    HidingCapital(String, String, String),
    /// A name of the user's, which a pasted result defines again.
    Overwritten(String),
}

impl Doubt {
    pub fn message(&self) -> String {
        match self {
            Self::Tab => {
                "the words before and after a tab or a `\\quad` are multiplied, and not read one by one; \
                write `u*v` for the product, `u; v` for two words, or `u, v` for two relators"
                    .into()
            }
            Self::TabBeforeSign => "the numbers before and after a tab are read as one sum, and not as \
                two; write `m - n` for a difference, or `m; -n` for two numbers"
                .into(),
            Self::SeparateRelators => "the words before and after a line break are multiplied, and not read \
                as two relators; write `u*v` for one relator, or `u, v` for two"
                .into(),
            Self::ContinuedLine => "this line is read as a statement of its own, and not as the rest of \
                the line before; end that line with `\\` to join them, or with `;` to keep them apart"
                .into(),
            Self::UnclosedFormula => "this formula is never closed, so its line is read as a statement \
                of its own; close the formula where the statement ends"
                .into(),
            Self::ListOfTwo { list_is_wanted: true } => "`[u, v]` is read as one commutator, and not as a \
                list of two words; write `<[u,v]>` for the commutator, or `u, v` for two words"
                .into(),
            Self::BracketsInMagma => "`[u, v]` is read as a commutator, though in Magma it is a sequence; \
                write `Comm(u, v)` for Magma's commutator, or `u, v` for two relators"
                .into(),
            Self::AdditiveImages => "`1` is read as the identity, and not as the generator of a cyclic \
                group that is written additively; write the generator by its name, or its power 0 for \
                the identity"
                .into(),
            Self::ListOfTwo { list_is_wanted: false } => {
                "`[ u, v ]` is read as a commutator, and not as a list of two words; \
                write `[u,v]` for the commutator, and for the list leave out the brackets: `u, v` in \
                a presentation, and `u; v` elsewhere"
                    .into()
            }
            Self::TildeBetweenWords => "`~` inverts the next letter, and does not ask whether two words \
                are conjugate; write `u*~v` for the product, or give `u ~ v` to `britton conjugate`"
                .into(),
            Self::TildeInLatex => "`~` inverts the next letter, though in LaTeX it is a space; write \
                `x^{-1}` for the inverse, or leave the `~` out"
                .into(),
            Self::StackedExponents => "`x^m^n` is read as `x^(m^n)`, and not as `(x^m)^n`; write the \
                brackets for the one that is meant"
                .into(),
            Self::GapConvention => "this line comes from GAP, but `x^y` and `[x,y]` are read as in the \
                paper; pass `--convention gap` for GAP's reading, or leave out the prompt for the paper's"
                .into(),
            Self::TowerBase(base) => format!(
                "`tower` has base 2 where the group is given, but base {base} in its words; write \
                 the powers out, as in `2^2^2` or `{base}^{base}^{base}`, to mean the same in both"
            ),
            Self::SpelledFunction(name) => format!(
                "`{name}` is read as a product of generators, and not as a function; write `{name}*(x)` \
                 for the product, `(x)^-1` for an inverse, or `1` for the identity"
            ),
            Self::HidingName(name, earlier) => format!(
                "`{name}` is read as the name that was defined, and no longer as `{earlier}`; write \
                 `{earlier}` for that word, or give the definition another name"
            ),
            Self::HidingCapital(capital, word, name) => format!(
                "`{capital}` is read as the inverse of `{name}`, and not as `{word}`; write `{name}^-1` \
                 for the inverse, or `{word}` for the product"
            ),
            Self::Overwritten(name) => format!(
                "this looks like a printed result, but its `{name}` replaces yours from here on; give \
                 yours another name to keep it, or put this definition on a line of its own"
            ),
        }
    }
}
