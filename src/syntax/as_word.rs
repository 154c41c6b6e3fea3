//! Text, where the ready-made constructions take a word.

use crate::{Circuit, Result, ToWord, Word};

impl ToWord for str {
    fn to_word(&self, generators: &[String], circuit: &Circuit) -> Result<Word> {
        Word::parse(self, generators, circuit)
    }
}

impl ToWord for String {
    fn to_word(&self, generators: &[String], circuit: &Circuit) -> Result<Word> {
        self.as_str().to_word(generators, circuit)
    }
}
