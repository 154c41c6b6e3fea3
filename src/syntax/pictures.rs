//! Drawings that have words in them.

use rustc_hash::FxHashMap;

use super::print::WordPrinter;
use crate::circuit::escape;
use crate::{Ball, Dot, Group, Integer, Result, Word};

fn superscript(exponent: i64) -> String {
    let raise = |c: char| "⁻⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(c.to_digit(10).map_or(0, |digit| digit as usize + 1));
    exponent.to_string().chars().filter_map(raise).collect()
}

/// A word as it would be printed in a paper, if its exponents are short.
fn typeset(printer: &WordPrinter, word: &Word) -> String {
    let syllable = |(generator, exponent): &(usize, Integer)| {
        let power =
            exponent.as_inline().map(|power| if power == 1 { String::new() } else { superscript(power) })?;
        Some(format!("{}{power}", printer.name(*generator)))
    };
    let syllables: Option<Vec<String>> = word.syllables().iter().map(syllable).collect();
    syllables
        .filter(|found| !found.is_empty())
        .map_or_else(|| printer.display(word).to_string(), |found| found.join(" "))
}

impl Word {
    /// Draws the circuit of the exponents other than ±1, as markings e1, e2, ..., with the word in
    /// them as the caption.
    ///
    /// # Errors
    /// A limit.
    pub fn dot(&self, group: &impl Group) -> Result<Dot> {
        let (circuit, printer) = (group.circuit(), WordPrinter::new(group.generators()));
        circuit.budget().admit(3 * self.bytes())?;
        let (mut numbers, mut markings) = (FxHashMap::<Integer, usize>::default(), Vec::new());
        let mut caption = String::from(if self.syllables().is_empty() { "1" } else { "" });
        for (index, (generator, exponent)) in self.syllables().iter().enumerate() {
            let power = match exponent.as_inline() {
                Some(1) => String::new(),
                Some(-1) => superscript(-1),
                _ => {
                    let number = numbers.entry(circuit.import(exponent)?).or_insert_with_key(|exponent| {
                        markings.push((format!("e{}", markings.len() + 1), exponent.clone()));
                        markings.len()
                    });
                    format!("^e{number}")
                }
            };
            let gap = if index == 0 {
                ""
            } else if index % 16 == 0 {
                "\n"
            } else {
                " "
            };
            caption += &format!("{gap}{}{power}", printer.name(*generator));
        }
        let tree = circuit.tree_representation(markings.iter().map(|(name, exponent)| (name, exponent)))?;
        Ok(tree.dot().with_caption(&caption))
    }
}

impl Ball {
    /// Draws the ball, with the normal forms over these names, and one colour for each generator.
    pub fn dot(&self, names: &[impl AsRef<str>]) -> Dot {
        const COLOURS: [&str; 6] = ["#2166ac", "#b2182b", "#1b7837", "#762a83", "#b35806", "#4d4d4d"];
        let printer = WordPrinter::new(names.iter().map(|name| name.as_ref().to_owned()).collect());
        let label = |word: &Word| escape(&typeset(&printer, word));
        let edges: Vec<String> = (self.generators.iter().zip(COLOURS.iter().cycle()))
            .map(|(word, colour)| {
                format!("label=\"{}\" color=\"{colour}\" fontcolor=\"{colour}\" ", label(word))
            })
            .collect();
        let graph = self.graph.map(
            |_, form| format!("label=\"{}\" ", label(form.word())),
            |_, &generator| edges.get(generator).cloned().unwrap_or_default(),
        );
        let look = "node [ shape=box style=rounded color=gray width=0 height=0 margin=0.04 fontsize=11 ]\n    edge [ fontsize=10 ]";
        Dot::new(graph, &format!("graph [ picture=ball layout=neato overlap=scale start=1 ]\n    {look}"))
    }
}
