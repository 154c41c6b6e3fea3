//! The manual says what the product does.

use std::process::Command;

fn read(path: &str) -> String {
    std::fs::read_to_string(format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap().replace("\r\n", "\n")
}

#[test]
fn the_tutorial_shows_the_examples_as_they_are() {
    for example in ["amalgam_of_finite_groups", "g123", "own_hnn", "own_vertex"] {
        let program = read(&format!("examples/{example}.rs"));
        assert!(read("docs/tutorial.md").contains(program.split_once("\n\n").unwrap().1), "{example}");
    }
}

#[test]
fn every_transcript_is_what_the_program_prints() {
    let mut commands = 0;
    let pages = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/docs")).unwrap();
    let pages = pages.map(|page| format!("docs/{}", page.unwrap().file_name().display()));
    for page in pages.filter(|page| page.ends_with(".md")).chain(["README.md".into()]) {
        let text = read(&page);
        let blocks = text.split("```console\n").skip(1).map(|block| block.split("```").next().unwrap());
        for transcript in blocks.flat_map(|block| block.split("$ britton ").skip(1)) {
            let (line, expected) = transcript.split_once('\n').unwrap();
            // Every second piece is in quotes.
            let arguments = line.split('\'').enumerate().flat_map(|(piece, text)| match piece % 2 {
                0 => text.split_whitespace().collect(),
                _ => vec![text],
            });
            let output = Command::new(env!("CARGO_BIN_EXE_britton")).args(arguments).output().unwrap();
            assert_eq!(
                String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
                expected,
                "{page}"
            );
            commands += 1;
        }
    }
    assert!(commands >= 8);
}
