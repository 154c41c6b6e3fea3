//! Conjugacy in Higman's groups and in G(m,n). Every conjugator is multiplied out, so these tests look for a
//! false "no", and count the questions without an answer.

use std::collections::HashMap;

use britton::groups::Higman;
use britton::{AnyGroup, BigIntegers, Circuit, Group, Integer, NormalForms, Word};

use crate::common::{Random, cases, group};
use crate::conjugacy::{answer, ask, spheres};

/// A word of at most so many syllables in these generators.
fn word(random: &mut Random, generators: &[usize], most: usize) -> Word {
    let length = 1 + random.below(most);
    let mut syllable = || (*random.pick(generators), random.sign() * random.pick(&[1, 1, 1, 2, 2, 3, 4]));
    Word::new((0..length).map(|_| syllable()))
}

/// A word in all generators of H_f, or in two neighbours, three, or two with one between them. One in four is
/// a commutator, whose exponents add up to zero.
fn higman_word(random: &mut Random, f: usize) -> Word {
    let (all, start): (Vec<usize>, _) = ((0..f).collect(), random.below(f));
    let offsets = *random.pick(&[&all[..], &all, &all, &[0, 1], &[0, 1, 2], &[0, 2]]);
    let generators: Vec<usize> = offsets.iter().map(|offset| (start + offset) % f).collect();
    if random.below(4) > 0 {
        return word(random, &generators, 9);
    }
    let [u, v] = [(); 2].map(|()| word(random, &generators, 3));
    u.clone().then(&v).then(&u.inverse()).then(&v.inverse())
}

fn conjugate(group: &AnyGroup, g: &Word, c: &Word) -> britton::AnyElement {
    group.evaluate(&c.clone().then(g).then(&c.inverse())).unwrap()
}

const HIGMAN: [&str; 7] =
    ["higman", "higman(4,3)", "higman(4,4)", "higman(5)", "higman(5,3)", "higman(6)", "higman(7,6)"];

#[test]
fn conjugates_in_higmans_groups_are_found() {
    for name in HIGMAN {
        let (group, mut random) = (group(name), Random::new(1));
        let all: Vec<usize> = (0..group.rank()).collect();
        for _ in 0..cases(300, 10_000) {
            let g = higman_word(&mut random, all.len());
            let [c, d] = [(); 2].map(|()| word(&mut random, &all, 6));
            // The normal form hides how the word was made.
            let mut h = conjugate(&group, &g, &d);
            group.normalize(&mut h).unwrap();
            assert_eq!(
                ask(&group, &conjugate(&group, &g, &c), &h),
                Some(true),
                "{name}: {g:?}, {c:?}, {d:?}"
            );
        }
    }
}

#[test]
fn conjugates_by_towers_in_higmans_groups_are_found() {
    for name in ["higman", "higman(5,3)"] {
        let (group, mut random) = (group(name), Random::new(2));
        let (all, tower): (Vec<usize>, _) = ((0..group.rank()).collect(), group.circuit().tower(7).unwrap());
        let (rounds, mut limits) = (cases(200, 3000), 0);
        for _ in 0..rounds {
            let words = [higman_word(&mut random, all.len()), word(&mut random, &all, 5)];
            let mut raised = |(generator, n): &(usize, Integer)| {
                (*generator, if random.below(3) == 0 { n * &tower } else { n.clone() })
            };
            let [g, c] = words.map(|word| word.syllables().iter().map(&mut raised).collect::<Word>());
            let (x, y) = (group.evaluate(&g).unwrap(), conjugate(&group, &g, &c));
            if group.conjugator(&x, &y).is_err_and(|error| error.limit().is_some()) {
                limits += 1;
            } else {
                assert_eq!(ask(&group, &x, &y), Some(true), "{name}: {g:?}, {c:?}");
            }
        }
        assert!(limits * 100 <= rounds, "{name}: {limits}");
    }
}

/// A rotation of the generators is an automorphism, but takes a pair to another case of the algorithm.
#[test]
fn pairs_that_look_alike_have_one_answer_in_every_rotation() {
    for name in HIGMAN {
        let (group, mut random) = (group(name), Random::new(3));
        let (f, rounds, mut unanswered) = (group.rank(), cases(200, 5000), 0);
        for _ in 0..rounds {
            let g = higman_word(&mut random, f);
            let mut syllables = g.syllables().to_vec();
            match random.below(4) {
                0 => syllables.reverse(),
                1 => random.shuffle(&mut syllables),
                2 => syllables = g.inverse().syllables().to_vec(),
                _ => syllables.iter_mut().take(1).for_each(|first| first.1 *= group.circuit().base() as i64),
            }
            let rotated = |shift: usize| {
                let [g, h] = [g.syllables(), &syllables].map(|word| {
                    group.evaluate(&word.iter().map(|(x, n)| ((x + shift) % f, n.clone())).collect()).unwrap()
                });
                ask(&group, &g, &h)
            };
            let answer = rotated(0);
            assert_eq!(answer, rotated(1 + random.below(f - 1)), "{name}: {g:?} and {syllables:?}");
            unanswered += usize::from(answer.is_none());
        }
        assert!(unanswered * 200 <= if f == 4 { rounds } else { 0 }, "{name}: {unanswered}");
    }
}

/// Sorts words into classes by the algorithm, which must answer, and checks that no two classes meet among their
/// conjugates by a ball. Returns the number of classes.
fn classes_stay_apart(group: &AnyGroup, words: &[Word], radius: usize) -> usize {
    let (ball, mut firsts, mut class_of) = (spheres(group, radius).concat(), Vec::new(), HashMap::new());
    for word in words {
        let g = group.evaluate(word).unwrap();
        let is_conjugate = |h| ask(group, &g, h).unwrap_or_else(|| panic!("no answer for {word:?}"));
        let class = firsts.iter().position(is_conjugate).unwrap_or(firsts.len());
        for c in &ball {
            let form = group.normal_form(&conjugate(group, word, c)).unwrap();
            assert_eq!(*class_of.entry(form).or_insert(class), class, "{word:?} by {c:?}");
        }
        if class == firsts.len() {
            firsts.push(g);
        }
    }
    firsts.len()
}

#[test]
fn no_ball_joins_two_classes_of_higmans_groups() {
    for (name, radius) in [("higman", cases(2, 4)), ("higman(4,3)", cases(2, 3)), ("higman(5)", cases(2, 3))]
    {
        let group = group(name);
        let words = spheres(&group, radius).concat();
        assert!(classes_stay_apart(&group, &words, cases(2, 3)) < words.len());
    }
}

/// Words in a₁ and a₃ whose exponents add up to zero lie in many walls.
#[test]
fn no_ball_joins_two_classes_in_a_wall() {
    let (group, mut words) = (group("higman"), Vec::new());
    let exponents = &[1, -1, 2, -2, 4, -4][..cases(4, 6)];
    for &m in &exponents[..cases(1, 6)] {
        for &k in exponents {
            for &l in exponents {
                words.push(Word::from([(0, m), (2, k), (0, -m), (2, l)]));
                words.push(Word::from([(0, k), (2, m), (0, l), (2, -m)]));
            }
        }
    }
    assert!(classes_stay_apart(&group, &words, cases(2, 3)) < words.len());
}

#[test]
fn elements_of_higmans_groups_that_fix_a_point_are_decided_with_towers() {
    let cases = [
        ("higman", "a1", "A1", false),
        ("higman", "a1^3", "a1^(3 * tower(9))", true),
        ("higman", "a1^3", "a1^(3 * tower(9) + 3)", false),
        ("higman", "a1^tower(9)", "a3^tower(9)", false),
        ("higman", "a4 a1", "a1^tower(9)", true),
        ("higman", "a1 a2^2", "a1^2 a2^2", true),
        ("higman", "a1 a2^2", "a2^2", false),
        ("higman", "a1 a2^2", "a2 a3^2", false),
        ("higman", "a3^(2^tower(9) - 1) a4^tower(9)", "a4", true),
        ("higman", "a3^(tower(20) - 1) a4^tower(18)", "a1", false),
        ("higman", "a4^3 a1^tower(9)", "a4^(2^(tower(9) - 1) + 1) a1^tower(9)", true),
        ("higman(5,3)", "a5", "a5^tower(9)", true),
        ("higman(5,3)", "a5", "a5^2", false),
        ("higman(5,3)", "a5", "a1", false),
        ("higman(1000,10)", "a500^9 a501", "a501^1000", true),
        ("higman(1000,10)", "a500 a501", "a501", false),
    ];
    for (name, g, h, expected) in cases {
        assert_eq!(answer(&group(name), g, h), Some(expected), "{name}: {g} and {h}");
    }
    let on_big_integers = Higman::new(4, BigIntegers::new(Circuit::default())).unwrap();
    assert_eq!(answer(&on_big_integers, "a4 a1", "a1^8"), Some(true));
    assert_eq!(answer(&on_big_integers, "a1 a2 a3 a4", "a4 a3 a2 a1"), Some(false));
}

/// Positive words in a₁ and a₃ pass for ever through negative words in a₂ and a₄, but only one way.
#[test]
fn gates_are_followed_the_way_in_which_they_come_to_rest() {
    let cases = [
        ("a1 a3 A2 A4", "(a1 a3)^9 a1 a3 A2 A4 (a1 a3)^-9", true),
        ("a4 a2 A3 A1", "(a1 a3)^9 a4 a2 A3 A1 (a1 a3)^-9", true),
        ("a1 a3 A2 A4", "a1 a3 A2 a4^-2", false),
        ("(a1 a3)^500 (A2 A4)^500", "(a1 a3)^500 (A2 A4)^499 A2 a4^-2", false),
    ];
    for (g, h, expected) in cases {
        assert_eq!(answer(&group("higman"), g, h), Some(expected), "{g} and {h}");
    }
}

const BAUMSLAG: [&str; 8] = [
    "baumslag(2,4)",
    "baumslag(2,-6)",
    "baumslag(6,3)",
    "baumslag(1,-2)",
    "baumslag(2,2)",
    "baumslag(3,-3)",
    "baumslag(1,-1)",
    "baumslag(2,3)",
];

/// The generators of the named groups are a, b and t.
#[test]
fn the_base_groups_of_the_baumslag_groups_are_decided() {
    for name in BAUMSLAG {
        let (group, mut random) = (group(name), Random::new(4));
        let words: Vec<Word> = (0..cases(15, 100)).map(|_| word(&mut random, &[0, 2], 3)).collect();
        assert!(classes_stay_apart(&group, &words, cases(2, 4)) < words.len(), "{name}");
        for _ in 0..cases(50, 1000) {
            let (g, c) = (word(&mut random, &[0, 2], 5), word(&mut random, &[0, 1, 2], 8));
            let (x, y) = (group.evaluate(&g).unwrap(), conjugate(&group, &g, &c));
            // A conjugator is printed and read again, which would show a generator from outside the group.
            let found = group.conjugator(&x, &y).unwrap().unwrap_or_else(|| panic!("{name}: {g:?}, {c:?}"));
            let found = britton::Spell::word(&group, &found).unwrap();
            assert!(group.equal(&conjugate(&group, &g, &found), &y).unwrap(), "{name}: {g:?}, {c:?}");
        }
    }
}

#[test]
fn exponents_in_the_base_group_of_a_baumslag_group_may_be_towers() {
    let cases = [
        ("a^2", "t^tower(9)", true),
        ("a", "t^tower(9)", false),
        ("t^tower(9)", "T^tower(9)", false),
        ("a^4", "a^(2 - 2 * 2^tower(9)) t^tower(9)", true),
        ("a^4", "a^2 t^tower(9)", false),
    ];
    for (g, h, expected) in cases {
        assert_eq!(answer(&group("baumslag(2,4)"), g, h), Some(expected), "{g} and {h}");
    }
}
