//! The words that the benchmarks time have the answers that they state.

#[path = "../../benches/words/families.rs"]
mod timed;

use timed::FAMILIES;

use crate::common::{Random, group, trivial};

#[test]
fn each_family_has_its_stated_answer() {
    for family in &FAMILIES {
        let group = group(family.group());
        for (seed, length) in [(1, 1000), (2, 3000), (3, 10_000)] {
            let mut word = (family.build)(length, &mut Random::new(seed));
            assert!(word.len() > length / 4, "{} has only {} letters", family.name, word.len());
            assert_eq!(trivial(&group, &family.spell(&word)), family.trivial, "{} at {length}", family.name);
            if family.trivial {
                // What is left is conjugate to the inverse of the missing letter.
                word.remove(word.len() / 2);
                assert!(!trivial(&group, &family.spell(&word)), "{} at {length}, less a letter", family.name);
            }
        }
    }
}
