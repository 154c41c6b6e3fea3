//! Drawing a word with the circuit of its exponents, and words as labels.

use rustc_hash::FxHashMap;

use super::names::superscript;
use crate::word::WordPrinter;
use crate::{Dot, Group, Integer, Result, Word};

/// An exponent below this in absolute value is written into a caption.
const SHORT: u64 = 1_000_000;
/// What a syllable takes while its word is drawn, beside its text, which is held in so many copies.
const SYLLABLE_BYTES: usize = 96;
const CAPTION_COPIES: usize = 4;
/// A line of a caption has so many items.
const LINE: usize = 16;

/// An exponent as it follows its generator.
fn raised(exponent: i64) -> String {
    if exponent == 1 { String::new() } else { superscript(exponent) }
}

/// A word as it would be printed in a paper, as far as its exponents allow.
pub fn typeset(printer: &WordPrinter, word: &Word) -> String {
    let mut syllables = Vec::new();
    for (generator, exponent) in word.syllables() {
        let power = match exponent.as_inline() {
            Some(short) => raised(short),
            None => match exponent.to_string() {
                text if text.contains(":=") => return with_tau(&printer.display(word).to_string()),
                text if text.contains([' ', '^']) => format!("^({})", with_tau(&text)),
                text => format!("^{}", with_tau(&text)),
            },
        };
        syllables.push(format!("{}{power}", printer.name(*generator)));
    }
    if syllables.is_empty() { "1".into() } else { syllables.join(" ") }
}

fn with_tau(text: &str) -> String {
    text.replace("tower(", "τ(").replace('-', "−")
}

fn in_lines(items: &[String], separator: &str) -> Vec<String> {
    items.chunks(LINE).map(|line| line.join(separator)).collect()
}

impl Word {
    /// Draws the circuit of the exponents other than ±1, as markings e1, e2, ..., with the word as
    /// the caption. There, small exponents and towers are written out, and the others are named.
    ///
    /// # Errors
    /// A limit.
    pub fn dot(&self, group: &impl Group) -> Result<Dot> {
        let (circuit, printer) = (group.circuit(), WordPrinter::new(group.generators()));
        let mut lease = circuit.budget().lease();
        lease.resize(self.len().saturating_mul(SYLLABLE_BYTES))?;
        let (mut index, mut markings) = (FxHashMap::<Integer, usize>::default(), Vec::new());
        let mut marking_of_syllable = Vec::new();
        for (_, exponent) in self.syllables().iter() {
            circuit.budget().round()?;
            if matches!(exponent.as_inline(), Some(1 | -1)) {
                marking_of_syllable.push(None);
                continue;
            }
            let marking = index.entry(circuit.import(exponent)?).or_insert_with_key(|exponent| {
                markings.push((format!("e{}", markings.len() + 1), exponent.clone()));
                markings.len() - 1
            });
            marking_of_syllable.push(Some(*marking));
        }
        let tree = circuit.tree_representation(markings.iter().map(|(name, exponent)| (name, exponent)))?;

        // How each marking is written in the word, and a key to those that are not written by name.
        let (mut powers, mut key) = (Vec::new(), Vec::new());
        for ((name, exponent), tower) in markings.iter().zip(tree.tower_names()) {
            if let Some(short) = exponent.as_inline().filter(|value| value.unsigned_abs() < SHORT) {
                powers.push(raised(short));
                key.push(format!("{name} = {short}").replace('-', "−"));
            } else {
                powers.push(format!("^{}", tower.as_ref().unwrap_or(name)));
                key.extend(tower.map(|tower| format!("{name} = {tower}")));
            }
        }
        let mut syllables = Vec::new();
        for ((generator, exponent), marking) in self.syllables().iter().zip(marking_of_syllable) {
            circuit.budget().round()?;
            let power = marking.map_or_else(|| raised(exponent.sign() as i64), |at| powers[at].clone());
            let text = format!("{}{power}", printer.name(*generator));
            lease.resize(lease.bytes() + CAPTION_COPIES * text.len())?;
            syllables.push(text);
        }
        if syllables.is_empty() {
            syllables.push("1".into());
        }
        let lines = [in_lines(&syllables, " "), in_lines(&key, ",  ")].concat();
        Ok(tree.dot().with_caption(&lines.join("\n")))
    }
}
