//! What is done only to long words, for speed, changes no result.

use britton::groups::{Cyclic, Free};
use britton::{AnyGroup, Budget, Circuit, Group, Limit, NormalForms, Options, Parse, Session, Spell, Word};
use num_bigint::BigInt;
use num_integer::Integer as _;

use crate::common::{Random, group};

type Syllables = Vec<(usize, i64)>;

fn inverse(word: &[(usize, i64)]) -> Syllables {
    word.iter().rev().map(|&(generator, exponent)| (generator, -exponent)).collect()
}

fn text(word: &[(usize, i64)], names: &[String]) -> String {
    word.iter().map(|(generator, exponent)| format!("{}^{exponent} ", names[*generator])).collect()
}

/// Appending all the syllables to this element at once gives what appending each in turn does.
fn all_at_once_is_one_by_one(group: &AnyGroup, start: &str, word: &[(usize, i64)]) {
    let (mut at_once, mut one_by_one) = (group.parse(start).unwrap(), group.parse(start).unwrap());
    group.append_all(&mut at_once, word).unwrap();
    for &(generator, exponent) in word {
        group.append(&mut one_by_one, generator, exponent).unwrap();
    }
    assert_eq!(group.normal_form(&at_once), group.normal_form(&one_by_one), "{word:?}");
}

#[test]
fn letters_that_are_gathered_beside_a_large_exponent_give_the_same_element() {
    let mut random = Random::new(1);
    for name in ["bs(1,2)", "bs(1,3)", "bs(1,1000)", "baumslag", "baumslag(1,3)"] {
        let group = group(name);
        let t = group.generators().iter().position(|name| name == "t").unwrap();
        for start in ["a^tower(7)", "t^tower(7) a t^200 a", "a^(1 - tower(6)) T^70"] {
            let mut word = Syllables::new();
            for _ in 0..400 {
                word.push((*random.pick(&[0, t]), random.sign() * random.pick(&[1, 1, 1, 2, 30, 64])));
            }
            random.insert_relators(
                &mut word,
                &group.relators().unwrap()[..],
                if name.contains("1000") { 1 } else { 40 },
            );
            all_at_once_is_one_by_one(&group, start, &word);
        }
    }
}

/// A word in Higman's group on f generators that is often a power of this generator.
fn near_power(generator: usize, depth: usize, f: usize, random: &mut Random) -> Syllables {
    if depth == 0 {
        return vec![(generator, *random.pick(&[1, 1, 1, 2, 61, -1]))];
    }
    let neighbour = (generator + if random.below(8) == 0 { f - 1 } else { 1 }) % f;
    let by = near_power(neighbour, depth - 1, f, random);
    [by.clone(), near_power(generator, depth / 2, f, random), inverse(&by)].concat()
}

#[test]
fn the_relation_applied_in_passing_gives_the_same_element_of_higmans_group() {
    let mut random = Random::new(2);
    for (f, q) in [(4, 2), (4, 3), (5, 2)] {
        let group = group(&format!("higman({f},{q})"));
        for _ in 0..40 {
            // The relation is looked for only once most of a word has cancelled.
            let mut word = [(0, 1), (0, -1)].repeat(2000);
            for _ in 0..20 {
                let (generator, depth) = (random.below(f), random.below(4));
                word.extend(near_power(generator, depth, f, &mut random));
            }
            let mut g = group.identity();
            group.append_all(&mut g, &word).unwrap();
            for (generator, exponent) in inverse(&word) {
                group.append(&mut g, generator, exponent).unwrap();
            }
            assert_eq!(group.is_identity(&g), Ok(true), "{:?}", &word[4000..]);
        }
    }
}

#[test]
fn inverses_that_are_put_off_give_the_free_word() {
    let (free, mut random) = (Free::new(3, Circuit::default()).unwrap(), Random::new(3));
    let names = free.generators();
    for _ in 0..100 {
        let mut word = random.letters(3, 100);
        let mut nested = text(&word, &names);
        for _ in 0..12 {
            let length = *random.pick(&[1, 2, 150]);
            let other = random.letters(3, length);
            let (y, back) = (text(&other, &names), inverse(&other));
            (nested, word) = match random.below(9) {
                0 => (format!("({nested} {y})^-1"), inverse(&[word, other].concat())),
                1 => (format!("({y} * {nested})'"), inverse(&[other, word].concat())),
                2 => (format!("({nested})^-1 {y}"), [inverse(&word), other].concat()),
                3 => (format!("({y}) / ({nested})"), [other, inverse(&word)].concat()),
                4 => (format!("({nested})⁻¹ / ({y})"), [inverse(&word), back].concat()),
                5 => (format!("(({nested})^-1)^({y})"), [other, inverse(&word), back].concat()),
                6 => (format!("({y})^(({nested})^-1)"), [inverse(&word), other, word].concat()),
                7 => (format!("[({nested})^-1, {y}]"), [inverse(&word), other, word, back].concat()),
                _ => (format!("(({nested})^-1)^-2"), word.repeat(2)),
            };
        }
        assert_eq!(free.word(&free.parse(&nested).unwrap()), Ok(Word::new(word)), "{nested}");
    }
}

#[test]
#[ignore = "slow without optimisation"]
fn a_second_thread_changes_neither_results_nor_errors() {
    let mut random = Random::new(4);
    let letters: String = (0..500_000).map(|_| random.pick(&['a', 'A', 'b', 'B', 't', 'T'])).collect();
    let outcome = |text: &str, max_memory, read_ahead| {
        let group = AnyGroup::from_text("baumslag", Default::default(), &Budget::new(max_memory)).unwrap();
        let mut options = Options::default();
        options.read_ahead = read_ahead;
        Session::with_options(&group, options).unwrap().reduce(text)
    };
    let powers = format!("{letters} {} {letters}", "b^40000 a^-7 b^-32768 t^999999 ".repeat(300));
    for text in [letters.clone(), powers, format!("{letters} (a b)^-3 {letters}^2"), format!("{letters} x")] {
        let alone = outcome(&text, 1 << 30, false);
        assert_eq!(alone.is_err(), text.ends_with('x'));
        assert!(outcome(&text, 1 << 30, true) == alone);
    }
    // The reader is still at work when the memory runs out.
    let refused = outcome(&"ab".repeat(2_000_000), 32 << 20, true).unwrap_err();
    assert_eq!(refused.limit(), Some(Limit::Memory));
}

#[test]
fn a_long_result_is_printed_as_a_short_one_is() {
    let (group, mut random) = (group("free(3)"), Random::new(5));
    let exponents = [1, 1, 1, 2, 7, 8, 9, 127, 128, 1 << 40];
    let word: Word = (0..5000).map(|_| (random.below(3), random.sign() * random.pick(&exponents))).collect();
    let written = word.display(&group.generators()).to_string();
    assert_eq!(Session::new(&group).unwrap().reduce(&*written), Ok(Some(written.clone())));
}

#[test]
fn cyclic_groups_agree_with_big_integers_around_the_size_of_a_machine_word() {
    let mut random = Random::new(6);
    let sizes = [1, 2, 7, (1 << 31) - 1, 1 << 31, (1 << 31) + 1, 1 << 32, i64::MAX];
    for order in sizes.into_iter().chain([0]) {
        let cyclic = Cyclic::new(order, Circuit::default());
        let (mut g, mut sum) = (cyclic.identity(), BigInt::ZERO);
        for _ in 0..300 {
            let exponent = random.sign() * random.pick(&sizes);
            if random.below(2) == 0 {
                cyclic.append(&mut g, 0, exponent).unwrap();
            } else {
                cyclic.multiply(&mut g, cyclic.element(exponent).unwrap()).unwrap();
            }
            sum += exponent;
            if order > 0 {
                sum = sum.mod_floor(&order.into());
                if &sum * 2 > order.into() {
                    sum -= order;
                }
            }
            assert_eq!(*g.exponent(), sum, "modulo {order}");
            assert_eq!(cyclic.is_identity(&g), Ok(sum == BigInt::ZERO));
        }
    }
}
