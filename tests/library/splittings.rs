//! Presentations that simplify or split: what is found for them, against other methods.

use britton::groups::{BaumslagSolitar, Finite};
use britton::{
    AnyGroup, Budget, Circuit, Error, Group, HnnExtension, Limit, NormalForms, Parse, Session, Spheres, Word,
};

use crate::common::{GROUPS, Random, cases, group, letters, trivial, word_is_trivial};

fn spheres(group: &impl NormalForms, count: usize) -> Vec<usize> {
    let mut spheres = Spheres::new(group).unwrap();
    (0..count).map(|_| spheres.grow().unwrap()).collect()
}

/// The sizes are those that kbmag (Derek Holt) counts with an automatic structure.
#[test]
fn splittings_have_their_known_spheres() {
    for (text, sizes) in [
        ("<r,s,t | rst>", [6, 24, 96, 384, 1536]),
        ("<x,y | xyx = yxy>", [4, 12, 30, 68, 148]),
        ("<x,y,z | [x,y], [x,z], [y,z], (xy)^6, (xy^5)^8>", [6, 18, 38, 66, 102]),
        ("<a,b | a^4, a^2 = b^3>", [4, 11, 12, 16, 24]),
        ("<a,b | aba = bab, (ab)^6>", [4, 12, 30, 68, 148]),
        ("<a,b,c | a^2, b^2, c^2, (ab)^3, (bc)^3>", [3, 6, 10, 16, 26]),
        ("<a,b,c,d | a^3, b^2, (ab)^2, c^3, d^2, (cd)^3, a = c>", [4, 8, 14, 20, 30]),
        ("<x,y,s | x^3, y^3, (xy)^2, sxS = y>", [6, 20, 55, 154, 428]),
        ("<a,b,t | [a,t], [b,t]>", [6, 22, 70, 214, 646]),
        ("<a,b,c,d | a^2 = c^2, b^2 = d^2, ab = cd>", [8, 38, 152, 566, 2024]),
        ("<a,b,t | [a,b], taT = b, tbT = A>", [6, 18, 38, 66, 102]),
    ] {
        assert_eq!(spheres(&group(text), 5), sizes, "{text}");
    }
}

#[test]
#[ignore = "slow without optimisation"]
fn finite_groups_have_their_known_orders() {
    for (text, order) in [
        ("<a, b | a^2, b^3, (a b)^5>", 60),
        ("<a, b | a^2, b^3, (a b)^7, [a, b]^4>", 168),
        ("<a, b | a^2, b^3, (a b)^7, [a, b]^8>", 10752),
        ("<a,b,c,d,e | ab = c, bc = d, cd = e, de = a, ea = b>", 11),
        ("<x, y | y^-2 x^-4 y^-2 x^4, y^4 X y x^5 y^-5 x^-4 y^4 x>", 36),
        ("<a, b | a^10000, b^2, (a b)^2>", 20000),
        ("<a, b | a^2, b^2, (a b)^5000>", 10000),
        ("<a, b | a^120, b^4, b a B = a^7, (a b)^400>", 160),
        ("<a,b,c,d | a^2, b^2, c^2, d^2, (ab)^5, (bc)^3, (cd)^3, (ac)^2, (ad)^2, (bd)^2>", 14400),
    ] {
        assert_eq!(group(text).parts()[0].family, format!("finite group of order {order}"));
    }
    let permutations = Finite::from_cycles(&["(1 2)(3 4)", "(1 3 5)"], Circuit::default()).unwrap();
    assert_eq!(spheres(&permutations, 11), spheres(&group("<a, b | a^2, b^3, (a b)^5>"), 11));
}

#[test]
fn a_splitting_is_found_where_eliminating_a_generator_would_hide_it() {
    for (text, equation, nontrivial) in [
        ("<a, b, t | abAB, taTab, bTattaTab>", "[t a T, a]", "[t, a]"),
        ("<a, b, t | attattattatt, attattBB, attbattB, tbatatt>", "b^4", "b^2"),
    ] {
        assert!(trivial(&group(text), equation), "{text}");
        assert!(!trivial(&group(text), nontrivial), "{text}");
    }
}

/// A presentation, and the original generators as words in its own.
struct Scrambled {
    rank: usize,
    relators: Vec<Word>,
    images: Vec<Word>,
}

fn substitute(word: &Word, images: &[Word]) -> Word {
    let image = |(x, sign): (usize, i64)| if sign < 0 { images[x].inverse() } else { images[x].clone() };
    letters(word).into_iter().map(image).fold(Word::default(), |product, factor| product.then(&factor))
}

impl Scrambled {
    /// Adds a generator, multiplies one by another, or adds a consequence of the relators.
    fn tietze_move(&mut self, random: &mut Random) {
        let word = Word::new(random.letters(self.rank, 2));
        match random.below(4) {
            0 => {
                self.relators.push(word.then(&Word::from([(self.rank, -1)])));
                self.rank += 1;
            }
            1 if !self.relators.is_empty() => {
                let conjugate = word.clone().then(random.pick(&self.relators)).then(&word.inverse());
                self.relators.push(conjugate.then(random.pick(&self.relators)));
            }
            _ => {
                let (x, y) = (random.below(self.rank), random.below(self.rank));
                let mut images: Vec<Word> = (0..self.rank).map(|x| Word::from([(x, 1)])).collect();
                if x != y {
                    images[x].push(y, random.sign());
                }
                self.relators
                    .iter_mut()
                    .chain(&mut self.images)
                    .for_each(|word| *word = substitute(word, &images));
            }
        }
    }
}

#[test]
#[ignore = "slow without optimisation"]
fn tietze_moves_change_no_answer() {
    let (mut random, mut accepted) = (Random::new(5), 0);
    let tried = cases(1, 2) * GROUPS.len();
    for name in GROUPS.into_iter().cycle().take(tried) {
        let original = group(name);
        let (rank, relators) = (original.generators().len(), original.relators().unwrap());
        let images = (0..rank).map(|x| Word::from([(x, 1)])).collect();
        let mut scrambled = Scrambled { rank, relators: relators.clone(), images };
        (0..1 + random.below(4)).for_each(|_| scrambled.tietze_move(&mut random));
        let names = (0..scrambled.rank).map(|x| format!("g{x}")).collect();
        let found = match AnyGroup::from_presentation(names, scrambled.relators.clone(), &Budget::default()) {
            Err(Error::Unrecognised(..)) => continue,
            found => found.unwrap_or_else(|error| panic!("{name}: {:?}: {error}", scrambled.relators)),
        };
        accepted += 1;
        assert!(scrambled.relators.iter().all(|relator| word_is_trivial(&found, relator)), "{name}");
        for length in (0..40).map(|round| round % 8) {
            let mut word = random.letters(rank, length);
            random.insert_relators(&mut word, &relators, length % 2);
            let word = Word::new(word);
            let image = substitute(&word, &scrambled.images);
            assert_eq!(
                word_is_trivial(&found, &image),
                word_is_trivial(&original, &word),
                "{name}: {word:?}"
            );
            let form = found.normal_form(&found.evaluate(&image).unwrap()).unwrap();
            assert!(word_is_trivial(&found, &form.word().inverse().then(&image)), "{name}: {word:?}");
        }
    }
    assert!(accepted >= tried * 9 / 10, "{accepted}");
}

#[test]
fn an_edge_that_is_no_isomorphism_is_repaired_or_refused() {
    let mut repaired = 0;
    for (text, word) in [
        ("<a,t | a^4, taT = a^2>", "a"),
        ("<a,b,t | ta^2T = a, tb^2T = a>", "a^2 B^2"),
        ("<a,b,t | abAB, taT = a, tbT = a^2>", "B a^2"),
        ("<a,b,c,d | a^3, b^2, (ab)^2, c^4, d^2, (cd)^2, a = c>", "a"),
        ("<a,b,t | ta^2T = a^2, tb^2T = b^2, ta^2b^2T = b^2a^2>", "[a^2, b^2]"),
        ("<x, y | x^4, y^6, x^2 = y^2>", "x^2"),
    ] {
        match text.parse::<AnyGroup>() {
            Ok(group) => {
                assert!(trivial(&group, word), "{text}");
                repaired += 1;
            }
            Err(error) => assert!(error.to_string().contains("no structure was found"), "{text}: {error}"),
        }
    }
    assert!(repaired >= 3, "{repaired}");
    assert!(trivial(&group("<a,b | a^4, a^2 = b^3>"), "b^6"));
}

#[test]
fn towers_survive_simplifying_and_splitting() {
    for (text, word) in [
        (
            "<a,b,c | baB = a^2, cbC = b^2>",
            "(c^tower(9) b C^tower(9)) a (c^tower(9) B C^tower(9)) a^-tower(11)",
        ),
        ("<a,b,c | baB = a^3, cbC = b^3>", "c^tower(9) b C^tower(9) b^-tower(10)"),
        ("<a,t,b,s | taT = a^2, baB = t, sbS = b^2>", "s^tower(9) b S^tower(9) b^-tower(10)"),
        ("<a,b,c,t | [a,b], [a,c], [b,c], taT = a^3>", "T^tower(9) a^tower(10) t^tower(9) A"),
        ("<x,y | yx xy XY = xyxy>", "(yx)^tower(9) xy (yx)^-tower(9) (xy)^-tower(10)"),
        ("<a,b,t | [a,t], [b,t]>", "(a t)^tower(9) T^tower(9) A^tower(9)"),
        ("<a,p,q | P a p = a^2, Q a q = a^4>", "P^tower(9) a p^tower(9) a^-tower(10)"),
        ("bs(3,6)", "t^tower(9) a^(tower(8) - 1) T^tower(9) a^(tower(10) - tower(8) * tower(10))"),
        ("bs(2,1)", "T^tower(9) a t^tower(9) a^-tower(10)"),
        ("bs(1,-2)", "t^(tower(9) + 1) a T^(tower(9) + 1) a^(2 * tower(10))"),
        ("baumslag(3,6)", "t a^(tower(9) - 1) T a^(2 - 2 * tower(9))"),
        ("baumslag(2,-6)", "b t^tower(9) a^2 T^tower(9) B t^(2 * tower(10))"),
        ("baumslag(4,2)", "T^tower(9) a^2 t^tower(9) a^(-2 * tower(10))"),
    ] {
        let group = group(text);
        assert!(trivial(&group, word), "{text}");
        assert!(!trivial(&group, &format!("{word} {}", group.generators()[0])), "{text}");
    }
}

#[test]
fn a_tower_on_a_new_generator_prints_as_a_power_of_a_word() {
    let group = group("<x,y | yx xy XY = xyxy>");
    let printed = Session::new(&group).unwrap().normal("(yx)^tower(9) xy (yx)^-tower(9)").unwrap().unwrap();
    assert_eq!(printed, "(x*y)^tower(10)");
}

#[test]
fn the_higher_baumslag_groups_agree_with_their_extensions_on_big_integers() {
    let mut random = Random::new(6);
    for (m, n) in [(2, 4), (4, 2), (3, -9), (1, -2), (-2, 1), (6, 12), (2, 6), (3, 3)] {
        let on_circuits = group(&format!("baumslag({m},{n})"));
        let solitar =
            HnnExtension::new(BaumslagSolitar::new(m, n, Circuit::binary(&Budget::new(1 << 22))).unwrap());
        let on_big_integers = HnnExtension::along(solitar, "b", [("a", "t")]).unwrap();
        let pieces =
            ["a", "t", "b", &format!("a^{m}"), &format!("a^{n}"), "b a B", "B t b", "t^2"].map(String::from);
        let mut verdicts = [0, 0];
        for _ in 0..600 {
            let mut factor = |count| {
                (0..count)
                    .map(|_| format!("({})^{}", random.pick(&pieces), random.sign()))
                    .collect::<String>()
            };
            let text = format!("[({})^({}), {}]", factor(1), factor(2), factor(1));
            let Ok(g) = on_big_integers.parse(&text) else { continue };
            let expected = on_big_integers.is_identity(&g).unwrap();
            assert_eq!(trivial(&on_circuits, &text), expected, "({m},{n}): {text}");
            verdicts[usize::from(expected)] += 1;
        }
        assert!(verdicts.iter().all(|&count| count > 30), "{verdicts:?}");
    }
}

#[test]
fn the_steps_tell_what_was_found() {
    let steps: Vec<_> =
        group("<a,b | a^4, a^2 = b^3>").steps().iter().map(|step| (step.depth, step.text.clone())).collect();
    assert_eq!(steps[0], (0, "amalgam along a^2 = b^3, of".into()));
    assert!(steps.contains(&(1, "add the relator b^6, which follows from the edge".into())), "{steps:?}");
}

#[test]
fn nested_splittings_are_drawn_as_one_graph() {
    let drawing = group("<a,b,s,t | [a,b], s a^2 S = (ab)^2, t b^3 T = (ab)^2>").dot().to_string();
    assert_eq!(drawing.matches("0 -> 0").count(), 2, "{drawing}");
}

#[test]
fn towers_in_two_bases_that_meet_are_a_limit() {
    let group = group("<a, b, c, d | b a B = a^2, c b C = b^3, d c D = c^3>");
    let mut session = Session::new(&group).unwrap();
    for word in ["a b^tower(9) c^(10^30) b C^(10^30) c", "c^(10^30) b C^(10^30) c b^tower(9) a"] {
        assert_eq!(session.reduce(word).map_err(|error| error.limit()), Err(Some(Limit::Memory)), "{word}");
    }
    assert!(trivial(&group, "b^tower(9) a B^tower(9) a^-tower(10) c^40 b C^40 b^-(3^40)"));
}
