//! The groups of knots and links with several relators, and words that stay short in them.

use britton::{AnyGroup, Budget, Group, Limit, NormalForms, Parse, Spell, Spheres, Subgroups, Word};

use crate::common::{Random, cases, closed_braid, group, letters, trivial, word_is_trivial};

const FIGURE_EIGHT: &str = "<a, b | aaabABBAb>";

fn link(braid: &[i32]) -> AnyGroup {
    let (rank, relators) = closed_braid(braid);
    let names = (0..rank).map(|x| format!("x{x}")).collect();
    AnyGroup::from_presentation(names, relators, &Budget::default()).unwrap()
}

/// Two meridians generate the group of a two-bridge knot, with one relator in Schubert's form.
fn two_bridge(p: i64, q: i64) -> AnyGroup {
    let sign = |i: i64| if (i * q / p) % 2 == 0 { 1 } else { -1 };
    let w: Word = (1..p).map(|i| ((i % 2) as usize, sign(i))).collect();
    let relator = Word::from([(0, 1)]).then(&w).then(&Word::from([(1, -1)])).then(&w.inverse());
    AnyGroup::from_presentation(vec!["a".into(), "b".into()], vec![relator], &Budget::default()).unwrap()
}

/// Magnus' method on one relator is the referee for the cyclic cover of a Wirtinger presentation.
#[test]
fn a_wirtinger_presentation_agrees_with_one_relator() {
    let mut random = Random::new(3);
    for (braid, (p, q)) in
        [(&[1, -2, 1, -2][..], (5, 3)), (&[1, 1, 2, 2, -1, 2], (7, 3)), (&[1, 1, 1, -2, 1, -2], (11, 3))]
    {
        let (link, referee) = (link(braid), two_bridge(p, q));
        let relators = referee.relators().unwrap();
        let image = |word: &Word, [x, y]: [usize; 2]| -> Word {
            word.syllables().iter().map(|(letter, n)| ([x, y][*letter], n.clone())).collect()
        };
        let mut pairs = (0..link.rank()).flat_map(|x| (0..link.rank()).map(move |y| [x, y]));
        let is_bridges = |&[x, y]: &[usize; 2]| {
            !trivial(&link, &format!("[x{x}, x{y}]")) && word_is_trivial(&link, &image(&relators[0], [x, y]))
        };
        let bridges = pairs.find(is_bridges).unwrap_or_else(|| panic!("{braid:?} has no bridges"));
        let spheres = |group, generators: [usize; 2]| {
            let generators = generators.map(|x| Word::from([(x, 1)]));
            let mut spheres = Spheres::with_generators(group, &generators).unwrap();
            (0..cases(3, 5)).map(|_| spheres.grow().unwrap()).collect::<Vec<_>>()
        };
        assert_eq!(spheres(&link, bridges), spheres(&referee, [0, 1]), "{braid:?}");
        for length in 0..cases(8, 60) {
            let u: Word = random.letters(2, length).into_iter().collect();
            let mut v = letters(&u);
            random.insert_relators(&mut v, &relators, 3);
            random.shuffle(&mut v[..length % 3]);
            let word = u.inverse().then(&v.into_iter().collect());
            assert_eq!(
                word_is_trivial(&link, &image(&word, bridges)),
                word_is_trivial(&referee, &word),
                "{word:?}"
            );
        }
    }
}

#[test]
#[ignore = "slow without optimisation"]
fn a_fibred_link_runs_on_compressed_words() {
    // The Borromean rings and 8₁₈. A meridian's power makes a free word that could never be written out.
    for braid in [[1, -2].repeat(3), [1, -2].repeat(4)] {
        let link = link(&braid);
        let relator = link.relators().unwrap()[2].display(&link.generators()).to_string();
        assert!(trivial(&link, &format!("x0^90 x1 x2^-90 ({relator}) x2^90 X1 x0^-90")));
        assert!(!trivial(&link, "[x0^90, x1 x2^-90]"));
    }
}

#[test]
fn an_element_is_spelled_no_longer_than_its_word() {
    let (mut random, groups) =
        (Random::new(4), [group(FIGURE_EIGHT), link(&[1, -2].repeat(3)), link(&[1, 1, 2, 2, -1, 2])]);
    for group in groups {
        let powers = [Word::new([(0, 1), (1, 1)].repeat(25))];
        let words =
            [5, 30, 200].map(|length| random.letters(group.rank(), length).into_iter().collect::<Word>());
        for word in powers.into_iter().chain(words) {
            let spelled = group.word(&group.evaluate(&word).unwrap()).unwrap();
            assert!(letters(&spelled).len() <= letters(&word).len());
            assert!(word_is_trivial(&group, &spelled.inverse().then(&word)));
        }
    }
}

#[test]
fn growth_by_invariants_is_growth_by_normal_forms() {
    for group in [group(FIGURE_EIGHT), two_bridge(7, 3), link(&[1, -2].repeat(2)), link(&[1, 1, 2, 2, -1, 2])]
    {
        let mut by_forms = Spheres::new(&group).unwrap();
        let mut by_invariants = Spheres::new(&group).unwrap().into_growth().unwrap();
        for _ in 0..if group.rank() == 2 { cases(4, 5) } else { 2 } {
            assert_eq!(by_invariants.grow(), by_forms.grow());
        }
    }
}

#[test]
#[ignore = "slow without optimisation"]
fn a_long_normal_form_has_definitions_or_is_a_limit() {
    let group = group("<a, b, c | a B a^4 b^2, c B^3 C a^3>");
    let normal = |text: &str| group.parse(text).and_then(|mut g| group.normalize(&mut g).map(|()| g));
    let [g, h] = ["b^3 c^2", "b^3 a^3 c B^3 c"].map(|text| normal(text).unwrap());
    assert!(group.equal(&g, &group.parse("b^3 c^2").unwrap()).unwrap());
    assert_eq!(group.display(&g).unwrap().to_string(), group.display(&h).unwrap().to_string());
    assert_eq!(normal("b^3 c^6").unwrap_err().limit(), Some(Limit::Size));
}

#[test]
fn the_powers_of_a_meridian_are_decided_far_up() {
    let group = group(FIGURE_EIGHT);
    let meridians = group.subgroup_of(&["ab"]).unwrap();
    let express = |text: &str| meridians.express(&group.parse(text).unwrap()).unwrap();
    assert_eq!(express("(ab)^50 aBAbABab (ab)^50 BAbaBabA"), Some(Word::from([(0, 100)])));
    assert_eq!(express("(ab)^50 aBAbABab (ab)^50"), None);
}

#[test]
#[ignore = "slow without optimisation"]
fn a_refusal_says_what_was_not_found_and_where_to_turn() {
    let braids = "<a, b, c, d | aba = bab, bcb = cbc, cdc = dcd, ac = ca, ad = da, bd = db>";
    let message = braids.parse::<AnyGroup>().unwrap_err().to_string();
    assert!(message.contains("no splitting was found") && message.contains("Sage"), "{message}");
}
