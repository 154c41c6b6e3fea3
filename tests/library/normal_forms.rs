//! Normal forms against `solve`, and growth against counts from other sources.

use std::collections::HashSet;

use britton::{Budget, Convention, Group, Limit, NormalForms, Parse, Session, Spheres, Verdict, Word};

use crate::common::{Random, group};

/// Pairs of words with tower exponents that are equal, or differ a little.
#[test]
fn two_words_have_one_normal_form_exactly_when_they_are_equal() {
    let mut random = Random::new(29);
    // Each group with its base q, and pairs (y, x) for which y x y⁻¹ = x^q.
    let higman = [("a2", "a1"), ("a3", "a2"), ("a4", "a3")];
    let baumslag = [("t", "a"), ("(b t B)", "t")];
    let cases: [(&str, u64, &[_]); 6] = [
        ("bs(1,2)", 2, &baumslag[..1]),
        ("bs(1,3)", 3, &baumslag[..1]),
        ("baumslag", 2, &baumslag),
        ("baumslag(1,4)", 4, &baumslag),
        ("higman", 2, &[higman[0], higman[1], higman[2], ("a1", "a4")]),
        ("higman(6,3)", 3, &[higman[0], higman[1], higman[2], ("a6", "a5"), ("a1", "a6")]),
    ];
    for (name, q, pairs) in cases {
        let (group, fresh) = (group(name), group(name));
        let (mut session, mut other) = (Session::new(&group).unwrap(), Session::new(&fresh).unwrap());
        let mut verdicts = [0, 0];
        for _ in 0..250 {
            let (mut left, mut right) = (String::new(), String::new());
            for _ in 0..1 + random.below(6) {
                let exponents = ["1", "2", "5", "tower(7)", "(tower(7) + 1)", "(tower(8) - tower(6))"];
                let ((y, x), m) = (random.pick(pairs), random.pick(&exponents));
                let n = format!("{}{}", random.pick(&["", "-"]), random.pick(&exponents));
                let slip = if random.below(8) == 0 { " + 1" } else { "" };
                let (one, two) = match random.below(3) {
                    0 => (format!("{y}^{m} {x}^{n}"), format!("{x}^({n} * {q}^{m}{slip}) {y}^{m}")),
                    1 => (format!("{x}^{n} {y}^-{m}"), format!("{y}^-{m} {x}^({n} * {q}^{m}{slip})")),
                    _ => {
                        let letter = random.pick(&group.generators()).clone();
                        (format!("{letter}^{n}"), format!("{letter}^({n}{slip})"))
                    }
                };
                (left, right) = (format!("{left} {one}"), format!("{right} {two}"));
            }
            let equal = session.solve(&*format!("{left} = {right}")).unwrap() == Some(Verdict::Equal);
            let text = session.normal(&*left).unwrap().unwrap();
            assert_eq!(text == other.normal(&*right).unwrap().unwrap(), equal, "{name}: {left} = {right}");
            let forms =
                [&left, &right, &text].map(|text| group.normal_form(&group.parse(text).unwrap()).unwrap());
            assert_eq!(HashSet::from(forms).len(), if equal { 1 } else { 2 }, "{name}: {left} = {right}");
            verdicts[usize::from(equal)] += 1;
        }
        assert!(verdicts[0] > 40 && verdicts[1] > 40, "{name}: {verdicts:?}");
    }
}

fn sizes(mut spheres: Spheres<impl NormalForms>, radius: usize) -> Vec<usize> {
    (0..radius).map(|_| spheres.grow().unwrap()).collect()
}

#[test]
fn spheres_have_their_known_sizes() {
    let known: [(&str, &[usize]); 7] = [
        // These three were counted by a separate program, breadth first on explicit normal forms.
        ("bs(1,2)", &[4, 12, 26, 50, 98, 184, 336, 606, 1086, 1914]),
        ("bs(2,3)", &[4, 12, 36, 94, 242, 620, 1578]),
        ("baumslag", &[4, 12, 36, 108, 306, 876, 2498, 7114]),
        // OEIS A063759.
        ("<a,b | a^2, b^3>", &[3, 4, 6, 8, 12, 16, 24, 32, 48]),
        // Cannon's series (1 + 2z + 2z² + 2z³ + z⁴) / (1 − 6z − 6z² − 6z³ + z⁴).
        ("surface(2)", &[8, 56, 392, 2736, 19096]),
        // Z² has 4r points at the distance r, and Z/6 is a hexagon.
        ("surface(1)", &[4, 8, 12, 16]),
        ("cyclic(6)", &[2, 2, 1, 0, 0]),
    ];
    for (name, expected) in known {
        assert_eq!(sizes(Spheres::new(&group(name)).unwrap(), expected.len()), expected, "{name}");
    }
}

#[test]
fn higmans_spheres_agree_with_a_search_by_the_word_problem() {
    let group = group("higman");
    let (mut ball, mut start, mut expected) = (vec![group.identity()], 0, Vec::new());
    for _ in 0..3 {
        let end = ball.len();
        for (g, letter) in (start..end).flat_map(|g| (0..8).map(move |letter| (g, letter))) {
            let mut next = ball[g].clone();
            group.append(&mut next, letter / 2, [1, -1][letter % 2]).unwrap();
            if !ball.iter().any(|known| group.equal(known, &next).unwrap()) {
                ball.push(next);
            }
        }
        expected.push(ball.len() - end);
        start = end;
    }
    assert_eq!(sizes(Spheres::new(&group).unwrap(), 3), expected);
}

#[test]
#[ignore = "slow without optimisation"]
fn threads_find_the_same_spheres_in_the_same_order() {
    let group = group("baumslag");
    let (mut alone, mut shared) = (Spheres::new(&group).unwrap(), Spheres::new(&group).unwrap());
    for _ in 0..11 {
        assert_eq!(alone.grow(), shared.grow_on_threads(3, |_| {}));
    }
    assert!(alone.elements().eq(shared.elements()));
}

#[test]
fn generators_can_be_any_words() {
    let group = group("bs(1,2)");
    let giant = |height| [(0, group.circuit().tower(height).unwrap())].into_iter().collect::<Word>();
    let lattice = Spheres::with_generators(&group, &[giant(8), giant(9), Word::default()]).unwrap();
    assert_eq!(sizes(lattice, 5), [4, 8, 12, 16, 20]);
}

#[test]
fn a_ball_has_every_edge_between_its_elements() {
    let group = group("surface(1)");
    let ball = Spheres::new(&group).unwrap().into_ball(2).unwrap();
    assert_eq!((ball.graph.node_count(), ball.graph.edge_count()), (13, 16));
}

#[test]
fn growth_goes_on_after_a_limit() {
    let budget = Budget::new(100_000);
    let group = britton::AnyGroup::from_text("free(2)", Convention::Paper, &budget).unwrap();
    let mut spheres = Spheres::new(&group).unwrap();
    let last = std::iter::from_fn(|| spheres.grow().ok()).last().unwrap();
    assert_eq!(spheres.grow(), Err(Limit::Memory.into()));
    budget.set_max_memory(1 << 24);
    assert_eq!(spheres.grow(), Ok(3 * last));
}
