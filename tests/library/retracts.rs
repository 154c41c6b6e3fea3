//! A retract of a group answers every question as it does alone, whichever structure the search finds.

use britton::{AnyGroup, Budget, Convention, Error, Group, NormalForms, Presentation, Subgroups, Word};

use crate::common::{GROUPS, Random, group, letters, trivial, word_is_trivial};

#[test]
fn a_higher_baumslag_group_as_a_free_factor_lends_no_false_relator() {
    let group = group("<a,b,c,s | baB a^2 bAB = a^6, saS = caC, sbS = cbC>");
    assert!(!trivial(&group, "baB a bAB A^3"));
    assert!(trivial(&group, "baB a^2 bAB A^6"));
}

/// A piece of a relator with some letters left out. Such words come near to being trivial.
fn near_miss(relators: &[Word], rank: usize, random: &mut Random) -> Word {
    if relators.is_empty() {
        return Word::new(random.letters(rank, 6));
    }
    let relator = random.pick(relators);
    let shrink = |(generator, exponent): &(usize, britton::Integer)| {
        let exponent = i64::try_from(exponent).unwrap();
        (*generator, if exponent % 2 == 0 { exponent / 2 } else { exponent })
    };
    let mut word = letters(&if random.sign() < 0 {
        relator.syllables().iter().map(shrink).collect()
    } else {
        relator.clone()
    });
    word.truncate(word.len() - random.below(2).min(word.len()));
    Word::new(word)
}

/// Killing the two further generators c and s is a retraction onto the group.
#[test]
#[ignore = "slow without optimisation"]
fn each_group_is_a_retract_of_its_extensions() {
    let (mut random, budget) = (Random::new(20), Budget::default());
    let mut compared = 0;
    // The named families come first in that list, and then some groups that are searched for.
    for text in &GROUPS[..44] {
        let Presentation { generators, relators, .. } =
            Presentation::from_text(text, Convention::Paper, &budget).unwrap();
        let alone = AnyGroup::from_presentation(generators.clone(), relators.clone(), &budget).unwrap();
        let rank = generators.len();
        let conjugate = |by: usize, x: usize| Word::from([(by, 1), (x, 1), (by, -1)]);
        for (count, is_free_factor) in [(rank, true), (1, false)] {
            let mut all = relators.clone();
            for x in 0..count {
                let image = if is_free_factor { conjugate(rank, x) } else { Word::from([(x, 1)]) };
                all.push(conjugate(rank + 1, x).then(&image.inverse()));
            }
            let names = (0..rank + 2).map(|x| format!("x{x}")).collect();
            let whole = match AnyGroup::from_presentation(names, all, &budget) {
                Err(Error::Unrecognised(..)) => continue,
                whole => whole.unwrap(),
            };
            compared += 1;
            let line = [&alone, &whole].map(|group| group.subgroup_of(&[Word::from([(0, 1)])]).unwrap());
            for _ in 0..8 {
                let word = near_miss(&relators, rank, &mut random);
                let [g, h] = [&alone, &whole].map(|group| group.evaluate(&word).unwrap());
                assert_eq!(
                    word_is_trivial(&whole, &word),
                    word_is_trivial(&alone, &word),
                    "{text}: {word:?}"
                );
                assert_eq!(whole.order_of(&h), alone.order_of(&g), "{text}: {word:?}");
                assert_eq!(line[1].contains(&h), line[0].contains(&g), "{text}: {word:?}");
                let form = whole.normal_form(&h).unwrap();
                let retracted: Word =
                    form.word().syllables().iter().filter(|x| x.0 < rank).cloned().collect();
                assert!(alone.equal(&alone.evaluate(&retracted).unwrap(), &g).unwrap(), "{text}: {word:?}");
            }
        }
    }
    assert!(compared >= 80, "only {compared} extensions were accepted");
}
