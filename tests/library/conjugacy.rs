//! Conjugacy. Every conjugator is multiplied out, so the work is in testing the answer "no": against
//! pairs that are conjugate by construction, against brute force, and against known class counts.

use std::collections::{BTreeMap, HashMap, HashSet};

use britton::groups::{Abelian, Baumslag, Cyclic, Finite, Free, Higman};
use britton::{
    AnyGroup, BigIntegers, Budget, Circuit, GraphOfGroups, Group, HnnExtension, Limit, NormalForms,
};
use britton::{Parse, Spell, Spheres, Word};

use crate::common::{GROUPS, Random, cases, group};

/// Groups in which every pair of short words gets an answer.
const DECIDED: [&str; 35] = [
    "free(2)",
    "cyclic(6)",
    "<x, y, z | [x, y], [x, z], [y, z], (x y)^6>",
    "<a, b | a^2, b^3, (a b)^5>",
    "psl2z",
    "sl2z",
    "<a, t, z, w | t a T = a^2, z^2>",
    "<r, s | s^2, s r s r>",
    "<x, y, s, r | x^6, y^9, s x^2 S = y^6, r x R = x^5>",
    "<a, b, c | a^2, b^2, c^2, (a b)^3, (b c)^3>",
    "<x, y, s | x^3, y^3, (x y)^2, s x S = y>",
    "bs(1,2)",
    "bs(1,3)",
    "bs(1,6)",
    "bs(1,1)",
    "bs(1,-1)",
    "bs(-3,1)",
    "bs(2,2)",
    "bs(3,-3)",
    "bs(2,3)",
    "bs(2,4)",
    "bs(6,-3)",
    "bs(4,6)",
    "torus(2,3)",
    "torus(4,-6)",
    "<x, y | x y x = y x y>",
    "<x, y, z | x^2 = y^3, y^2 = z^-5>",
    "<x, y, s | s x^2 S = y^3>",
    "surface(2)",
    "surface(3)",
    "<a, b, c | a^2 b^2 c^2>",
    "baumslag",
    "baumslag(1,3)",
    "baumslag(1,4)",
    "baumslag(2,1)",
];

/// Whether two elements are conjugate, or `None` if the group has no method for them.
#[track_caller]
pub fn ask<G: Group>(group: &G, g: &G::Element, h: &G::Element) -> Option<bool> {
    match group.conjugator(g, h) {
        Ok(Some(c)) => {
            assert!(group.equal(&group.conjugate(g, &c).unwrap(), h).unwrap());
            Some(true)
        }
        Ok(None) => Some(false),
        Err(error) if error.is_no_method() => None,
        Err(error) => panic!("{error}: {:?}", group.relators()),
    }
}

#[track_caller]
pub fn answer(group: &impl Group, g: &str, h: &str) -> Option<bool> {
    ask(group, &group.parse(g).unwrap(), &group.parse(h).unwrap())
}

/// A short word of syllables, of parts of relators, and of repetitions, so that elements of edge
/// groups and periodic words come up often.
fn word(random: &mut Random, generators: usize, relators: &[Word]) -> Word {
    let mut word = Word::default();
    for _ in 0..1 + random.below(5) {
        match random.below(6) {
            0 => word = word.clone().then(&word),
            1 if !relators.is_empty() => {
                let relator = random.pick(relators).syllables();
                word.extend(relator.iter().skip(random.below(3)).take(1 + random.below(4)).cloned());
            }
            _ => word.push(random.below(generators), random.sign() * (1 + random.below(3) as i64)),
        }
    }
    word
}

/// Asks about conjugates, which must never be denied, and about random pairs. Counts the questions
/// without an answer.
fn unanswered(group: &impl Group, cases: usize) -> usize {
    let (names, relators, mut random) = (group.generators(), group.relators().unwrap(), Random::new(7));
    let mut unanswered = 0;
    for _ in 0..cases {
        let words = [(); 3].map(|()| word(&mut random, names.len(), &relators));
        let [g, c, other] = words.each_ref().map(|word| group.evaluate(word).unwrap());
        // One way of writing the conjugate passes powers through the edges before they cancel.
        let mut inverse = group.product(&c, &group.inverse(&g).unwrap()).unwrap();
        group.multiply(&mut inverse, group.inverse(&c).unwrap()).unwrap();
        let found = ask(group, &g, &group.inverse(&inverse).unwrap());
        assert_ne!(
            found,
            Some(false),
            "{} by {} in {relators:?}",
            words[0].display(&names),
            words[1].display(&names)
        );
        unanswered += usize::from(found.is_none()) + usize::from(ask(group, &g, &other).is_none());
    }
    unanswered
}

#[test]
fn the_listed_groups_decide_every_pair() {
    for name in DECIDED {
        assert_eq!(unanswered(&group(name), 400), 0, "{name}");
    }
}

#[test]
fn no_group_denies_a_conjugate() {
    for name in GROUPS.into_iter().filter(|name| !DECIDED.contains(name)) {
        assert!(unanswered(&group(name), 12) < 20, "{name}");
    }
}

#[test]
fn splittings_that_are_put_together_by_hand_decide_too() {
    let circuit = Circuit::default;
    let free = || Free::new(2, circuit()).unwrap();
    for (u, v) in
        [("x1 x2", "x2^2 X1"), ("x1^2", "x1^4"), ("(x1 x2)^2", "(x2 x1)^-2"), ("x2 x1^3 X2", "x1^2")]
    {
        assert_eq!(unanswered(&HnnExtension::along(free(), "s", [(u, v)]).unwrap(), 1000), 0, "{u} to {v}");
    }
    for (u, v) in [("x1", "x2"), ("x1^2 x3", "x1^-3"), ("x1 x3", "x1")] {
        let abelian = Abelian::new([0, 0, 2], circuit()).unwrap();
        assert_eq!(unanswered(&HnnExtension::along(abelian, "s", [(u, v)]).unwrap(), 300), 0, "{u} to {v}");
    }
    let s4 = Finite::from_cycles(&["(1 2)", "(2 3)", "(3 4)"], circuit()).unwrap();
    assert_eq!(unanswered(&HnnExtension::along(s4, "s", [("x1", "x3"), ("x2", "x2")]).unwrap(), 500), 0);

    let mut graph = GraphOfGroups::builder();
    let [line, plane] = ["cyclic(0)", "free(2)"].map(|name| graph.vertex(group(name)));
    graph.edge(line, plane, [("a^2", "x1^3")]).unwrap();
    graph.stable_edge("s", plane, line, [("x2 x1", "a^3")]).unwrap();
    assert_eq!(unanswered(&graph.clone().build().unwrap(), 1000), 0);
    // A vertex that no edge reaches is a free factor, so trivial and cyclic edge groups alternate.
    let apart = graph.vertex(AnyGroup::new(Abelian::new([0, 0], circuit()).unwrap()).unwrap());
    graph.stable_edge("r", apart, plane, [("x1 x2^2", "x2")]).unwrap();
    assert_eq!(unanswered(&graph.build().unwrap(), 1000), 0);

    let trivial_edge = HnnExtension::along(Cyclic::new(4, circuit()), "s", [("a^4", "a^8")]).unwrap();
    assert_eq!(unanswered(&trivial_edge, 300), 0);
    let on_big_integers = HnnExtension::new(Baumslag::new(BigIntegers::new(circuit())));
    assert_eq!(
        answer(&on_big_integers, "a t^2 b", "b a^4 t"),
        answer(&group("baumslag"), "a t^2 b", "b a^4 t")
    );
    assert_eq!(answer(&on_big_integers, "a^3 t^2", "a"), Some(true));
}

/// The elements of each sphere, up to this radius.
pub fn spheres(group: &AnyGroup, radius: usize) -> Vec<Vec<Word>> {
    let (mut spheres, mut words) = (Spheres::new(group).unwrap(), Vec::new());
    for _ in 0..=radius {
        words.push(spheres.elements().map(|form| form.word().clone()).collect());
        spheres.grow().unwrap();
    }
    words
}

#[test]
fn small_balls_agree_with_brute_force() {
    for name in DECIDED.into_iter().filter(|name| group(name).rank() == 2).step_by(cases(4, 1)) {
        let group = group(name);
        let balls = spheres(&group, 5);
        let evaluate =
            |words: Vec<Word>| words.iter().map(|word| group.evaluate(word).unwrap()).collect::<Vec<_>>();
        let (elements, conjugators) = (evaluate(balls[..4].concat()), evaluate(balls.concat()));
        for g in &elements {
            let conjugate = |c| group.normal_form(&group.conjugate(g, c).unwrap()).unwrap();
            let class: HashSet<_> = conjugators.iter().map(conjugate).collect();
            for h in &elements {
                let is_found = class.contains(&group.normal_form(h).unwrap());
                assert!(ask(&group, g, h).unwrap() || !is_found, "{name}: {g:?} and {h:?}");
            }
        }
    }
}

/// The counts were computed by a separate program.
#[test]
fn the_classes_of_the_soluble_baumslag_solitar_groups_are_counted_by_length() {
    let known: [(&str, &[usize]); 2] = [
        ("bs(1,2)", &[1, 4, 2, 6, 6, 8, 12, 16, 24, 32, 52]),
        ("bs(1,3)", &[1, 4, 6, 6, 12, 18, 30, 46, 82, 134]),
    ];
    for (name, counts) in known {
        let group = group(name);
        let cyclic = Cyclic::new(0, Circuit::default());
        let split =
            HnnExtension::along(cyclic, "t", [("a", format!("a^{}", group.circuit().base()))]).unwrap();
        let words = spheres(&group, counts.len() - 1);
        assert_eq!(new_classes(&group, &words), counts);
        assert_eq!(new_classes(&split, &words[..8]), counts[..8]);
    }
}

/// For each sphere, the number of classes that no smaller one meets. Generator 1 gives a height.
fn new_classes<G: Group>(group: &G, spheres: &[Vec<Word>]) -> Vec<usize> {
    let (mut by_height, mut counts) = (HashMap::<britton::Integer, Vec<G::Element>>::new(), Vec::new());
    for sphere in spheres {
        let mut count = 0;
        for word in sphere {
            let height =
                word.syllables().iter().filter(|letter| letter.0 == 1).map(|letter| letter.1.clone()).sum();
            let (known, g) = (by_height.entry(height).or_default(), group.evaluate(word).unwrap());
            if !known.iter().any(|h| ask(group, &g, h).unwrap()) {
                known.push(g);
                count += 1;
            }
        }
        counts.push(count);
    }
    counts
}

/// The classes of trace t correspond to those of binary quadratic forms of discriminant t² − 4
/// (Latimer and MacDuffee).
#[test]
fn the_classes_of_sl2z_keep_the_trace_and_have_the_known_class_numbers() {
    let (group, mut classes) = (group("sl2z"), BTreeMap::<i64, Vec<_>>::new());
    let times = |[a, b, c, d]: [i64; 4], [e, f, g, h]: [i64; 4]| {
        [a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h]
    };
    let (letters, orders) = ([[0, -1, 1, 0], [0, -1, 1, 1]], [4, 6]);
    for word in spheres(&group, 13).concat() {
        let mut matrix = [1, 0, 0, 1];
        for (generator, sign) in crate::common::letters(&word) {
            (0..sign.rem_euclid(orders[generator])).for_each(|_| matrix = times(matrix, letters[generator]));
        }
        let (trace, g) = (matrix[0] + matrix[3], group.evaluate(&word).unwrap());
        let mut traces = classes.iter().filter(|class| class.1.iter().any(|h| ask(&group, &g, h).unwrap()));
        match traces.next() {
            Some((&found, _)) => assert_eq!(found, trace),
            None => classes.entry(trace).or_default().push(g),
        }
    }
    for (trace, class_number) in [(0, 2), (1, 2), (3, 1), (4, 2), (5, 2), (6, 3), (7, 3)] {
        assert_eq!([classes[&trace].len(), classes[&-trace].len()], [class_number; 2], "trace {trace}");
    }
}

#[test]
fn exponents_may_be_towers() {
    let cases = [
        ("free(2)", "x1^tower(9) x2", "x1 x2 x1^(tower(9) - 1)", true),
        ("free(2)", "x1^tower(9) x2", "x1 x2 x1^tower(9)", false),
        ("surface(2)", "a1^tower(9) a2 b1", "b1 a2 a1^tower(9)", false),
        ("surface(2)", "a1^tower(9) a2 b1", "a1 a2 b1 a1^(tower(9) - 1)", true),
        ("bs(1,2)", "a t^3", "a^(tower(9) - 7) t^3", true),
        ("bs(1,2)", "a^(tower(9) + 1) t^3", "a t^3", false),
        ("bs(1,2)", "a^3 t^tower(9)", "a^(2^(tower(9) - 1) + 1) t^tower(9)", true),
        ("bs(1,2)", "a^3 t^tower(9)", "a^(2^(tower(9) - 2) + 1) t^tower(9)", false),
        ("bs(1,2)", "A T^tower(9)", "a^(2^tower(9) - 2) T^tower(9)", true),
        ("bs(2,4)", "a^6", "a^(3 * tower(9))", true),
        ("bs(2,4)", "a^3", "a^(3 * tower(9))", false),
        ("bs(2,4)", "t^tower(9) a", "t a t^(tower(9) - 1)", true),
        ("baumslag", "a", "t^tower(50)", true),
        ("baumslag", "a", "t^(tower(50) + 1)", false),
        ("baumslag", "a", "a t^tower(9)", false),
        ("baumslag", "a^(tower(9) + 2) t^2", "a^3", false),
        ("baumslag", "a^(tower(9) + 2) t^2", "a t^4", false),
        ("baumslag", "a^(tower(20) - 1) t^tower(18)", "a^3", false),
        ("baumslag", "a^(2^tower(9) - 1) t^tower(9)", "a^4", true),
        ("baumslag", "b a^tower(9)", "b a^(tower(9) + 1)", false),
        ("baumslag", "b a^tower(9)", "b a^(2 * tower(9)) T^tower(9)", true),
        ("baumslag", "b^tower(9) a", "b^5 a b^(tower(9) - 5)", true),
        ("baumslag", "b^tower(9)", "b^(tower(9) - 1) a b", false),
        ("baumslag", "b^tower(9)", "a b^tower(9) A", true),
        ("baumslag", "b^tower(9) a B t", "b^tower(9) a^3 B t", false),
        ("higman", "a1^tower(9) a3", "a3 a1^tower(9)", true),
    ];
    for (name, g, h, expected) in cases {
        assert_eq!(answer(&group(name), g, h), Some(expected), "{name}: {g} and {h}");
    }
}

#[test]
fn conjugates_by_towers_are_found() {
    let (group, mut random) = (group("baumslag"), Random::new(3));
    let mut word = |length: usize| {
        let syllables =
            ["a", "A", "t", "T", "b", "B", "a^tower(7)", "t^tower(6)", "T^tower(6)", "b^tower(8)"];
        let text: Vec<&str> = (0..1 + random.below(length)).map(|_| *random.pick(&syllables)).collect();
        group.parse(&text.join(" ")).unwrap()
    };
    let mut limits = 0;
    for _ in 0..1000 {
        let g = word(7);
        let h = group.conjugate(&g, &word(5)).unwrap();
        if group.conjugator(&g, &h).is_err_and(|error| error.limit().is_some()) {
            // Only an element of the base group can hold the hard division.
            let core = group.normal_form(&group.cyclically_reduce(g).unwrap().1).unwrap();
            assert!(core.word().syllables().iter().all(|letter| letter.0 != 1));
            limits += 1;
        } else {
            assert_eq!(ask(&group, &g, &h), Some(true));
        }
    }
    assert!(limits < 10, "{limits}");
}

#[test]
fn long_periodic_words_are_told_apart() {
    let cases = [
        ("baumslag", "(b a b t B a)^5000 b", "(b a b t B a)^2000 a (b a b t B a)^3000 b", false),
        ("sl2z", "(s u)^20000", "(s u)^20000 s^2", false),
        ("torus(2,3)", "(a b)^10000 b^3", "(a b)^5000 a^4 (a b)^5000", false),
        ("bs(2,3)", "(t a)^500 a", "(t a)^200 a (t a)^300", true),
        ("bs(2,3)", "(t a)^500 a", "(t a)^500 a^6", false),
        ("bs(1,2)", "(a t^2)^5000 a^3 t^5", "a^3 t^5 (a t^2)^5000", true),
        ("surface(2)", "(a1 a2)^5000 b1", "(a1 a2)^5000 b1^2", false),
        ("higman", "(a1 a2 a3 a4)^300 (a2 A4)^300", "a3 a4 (a2 A4)^300 (a1 a2 a3 a4)^299 a1 a2", true),
    ];
    for (name, g, h, expected) in cases {
        assert_eq!(answer(&group(name), g, h), Some(expected), "{name}: {g} and {h}");
    }
}

#[test]
fn other_groups_say_what_they_can_prove() {
    let cases = [
        ("higman", "a1", "a1^2", Some(true)),
        ("higman", "a1 a2 a3 a4", "a3 a4 a1 a2", Some(true)),
        ("higman", "a2", "a2 a4", Some(false)),
        ("higman", "a1", "a2", Some(false)),
        ("baumslag(2,4)", "a^2", "t^4", Some(true)),
        ("baumslag(2,4)", "b", "b^2", Some(false)),
        ("<a, b | (a b A b^2)^2>", "a b A b^2", "b^3", Some(false)),
        ("<a, b | aaabABBAb>", "a b^2 a^2", "b a^3 b", Some(true)),
    ];
    for (name, g, h, expected) in cases {
        assert_eq!(answer(&group(name), g, h), expected, "{name}: {g} and {h}");
    }
    let higman = Higman::new(4, Circuit::default()).unwrap();
    assert_eq!(answer(&higman, "a2 a4^2 a2^3 a4", "a2^3 a4 a2 a4^2"), Some(true));
}

#[test]
fn a_conjugator_that_cannot_be_written_down_is_a_limit() {
    let group = group("baumslag");
    let [g, h] = ["a^(tower(20) - 1) t^tower(18)", "t^tower(18)"].map(|text| group.parse(text).unwrap());
    assert_eq!(group.conjugator(&g, &h).unwrap_err().limit(), Some(Limit::Memory));

    let budget = Budget::default();
    let free = Free::new(2, Circuit::new(2, &budget).unwrap()).unwrap();
    let long = free.parse("(x1 x2)^1000").unwrap();
    budget.cancel();
    assert_eq!(free.conjugator(&long, &long).unwrap_err().limit(), Some(Limit::Cancelled));
}

#[test]
#[ignore = "slow without optimisation"]
fn a_short_question_is_not_lost_in_endless_classes() {
    for text in
        ["<a,b,c,d | c a C A b^2, c b C a^3, d b D a>", "<a,c,d | c a C = D a^2 d a, c D a d C = a^3>"]
    {
        assert_eq!(answer(&group(text), "a", "c a C"), Some(true), "{text}");
    }
    assert_ne!(answer(&group("<a,b | a b^3 A B a^2 B^2 A^2 B>"), "B", "b^2"), Some(true));
    assert_eq!(answer(&group("baumslag(2,6)"), "T^2", "a b T a^4 T^2 A^4 t B A"), Some(true));
}

/// In the Heisenberg group the class of t is t ⟨z⟩, and that of t⁶ is t⁶ ⟨z⁶⟩.
#[test]
fn a_group_that_is_put_together_by_hand_guesses_as_its_presentation_does() {
    let plane = britton::Named::new(Abelian::new([0, 0], Circuit::default()).unwrap(), ["x", "z"]).unwrap();
    let heisenberg = HnnExtension::along(plane, "t", [("x", "x z"), ("z", "z")]).unwrap();
    assert_eq!(answer(&heisenberg, "t", "t z"), Some(true));
    assert_eq!(answer(&heisenberg, "t", "t x"), Some(false));
    assert_ne!(answer(&heisenberg, "t^6", "t^6 z"), Some(true));
}

#[test]
fn a_longer_search_finds_a_longer_conjugator() {
    let budget = Budget::default();
    let text = "<x, z, t | [x, z], t x T = x z, [t, z]>";
    let heisenberg = AnyGroup::from_text(text, britton::Convention::Paper, &budget).unwrap();
    assert_eq!(answer(&heisenberg, "t", "t z^400"), None);
    budget.set_search(8);
    assert_eq!(answer(&heisenberg, "t", "t z^400"), Some(true));
}

/// G(p,pq) runs inside a larger group, whose further generator is printed as one of its own.
#[test]
fn a_conjugator_in_a_higher_baumslag_group_can_be_printed_and_read_again() {
    let mut conjugates = 0;
    for name in ["baumslag(2,6)", "baumslag(2,-4)", "baumslag(6,3)"] {
        let (group, mut random) = (group(name), Random::new(3));
        let mut pairs = vec![["A^2", "B A^2 b A B A^2 b A"].map(|text| group.parse(text).unwrap())];
        for _ in 0..cases(10, 60) {
            let mut power = |x| Word::from([(x, random.sign() * (1 + random.below(6) as i64))]);
            let [g, h] = [power(0).then(&power(2)), power(2).then(&power(0))];
            let rotated = Word::new(g.syllables().iter().rev().cloned());
            let pairs_of_words = [[&g, &h], [&g, &rotated]];
            pairs.extend(pairs_of_words.map(|pair| pair.map(|word| group.evaluate(word).unwrap())));
        }
        for [g, h] in pairs {
            if let Ok(Some(c)) = group.conjugator(&g, &h) {
                let c = group.evaluate(&group.word(&c).unwrap()).unwrap();
                assert!(group.equal(&group.conjugate(&g, &c).unwrap(), &h).unwrap(), "{name}");
                conjugates += 1;
            }
        }
    }
    assert!(conjugates >= 30);
}
