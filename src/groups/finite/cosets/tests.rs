use super::*;
use crate::word::scramble;
use crate::{Budget, Limit, ToWord};

const STEPS: i64 = 50_000_000;
const COSETS: usize = 400_000;

/// Reads words in the generators a, b, c, ..., which are set apart by commas.
fn words(rank: usize, text: &str) -> Vec<Word> {
    let names: Vec<String> = ('a'..).take(rank).map(String::from).collect();
    text.split(',').map(|word| word.to_word(&names, &Circuit::default()).unwrap()).collect()
}

fn group(rank: usize, relators: &[Word], strategy: Strategy, mut steps: i64) -> Option<Finite> {
    enumerate(rank, relators, strategy, COSETS, &mut steps, &Circuit::default()).unwrap()
}

#[test]
fn both_strategies_find_the_known_orders_and_the_same_table() {
    for (rank, text, order) in [
        (1, "a^12, a^18", 6),
        // The quaternion group, and the binary icosahedral group.
        (2, "a^2 B^2, a b a B", 8),
        (2, "a^3 B^5, (a b)^2 A^3", 120),
        // The Coxeter groups A₃, B₃ and H₃.
        (3, "a^2, b^2, c^2, (a b)^3, (b c)^3, (a c)^2", 24),
        (3, "a^2, b^2, c^2, (a b)^4, (b c)^3, (a c)^2", 48),
        (3, "a^2, b^2, c^2, (a b)^5, (b c)^3, (a c)^2", 120),
        // PSL(2,7), and a dihedral group with a long power.
        (2, "a^2, b^3, (a b)^7, (a b A B)^4", 168),
        (2, "a^500, b^2, (a b)^2", 1000),
        // The Fibonacci groups F(2,5) and F(2,7).
        (5, "abC, bcD, cdE, deA, eaB", 11),
        (7, "abC, bcD, cdE, deF, efG, fgA, gaB", 29),
        // B. H. Neumann's presentation of the trivial group.
        (3, "BabAA, CbcBB, AcaCC", 1),
    ] {
        let relators = words(rank, text);
        let first = group(rank, &relators, Strategy::Elements, STEPS).expect(text);
        let second = group(rank, &relators, Strategy::CyclicSubgroup, STEPS).expect(text);
        assert_eq!(first.size(), order, "{text}");
        assert_eq!(first.table.products, second.table.products, "{text}");
    }
}

#[test]
fn the_strategies_agree_on_random_presentations() {
    let mut numbers = (0..).map(scramble);
    let mut below = |bound: u64| numbers.next().unwrap() % bound;
    let mut larger = 0;
    for _ in 0..300 {
        let mut relators = vec![Word::new([(0, 2 + below(7))])];
        for _ in 0..2 {
            let syllables = 2 + 2 * below(2) as usize;
            relators.push((0..syllables).map(|place| (place % 2, below(7) as i64 - 3)).collect());
        }
        let first = group(2, &relators, Strategy::Elements, 50_000);
        let second = group(2, &relators, Strategy::CyclicSubgroup, 200_000);
        if let Some((first, second)) = first.zip(second) {
            assert_eq!(first.table.products, second.table.products, "{relators:?}");
            larger += usize::from(first.size() > 5);
        }
    }
    assert!(larger >= 30, "{larger}");
}

/// In the Coxeter group H₄, of order 14400, the first three are the numbers of vertices, edges and cells of
/// the 120-cell. The last subgroup is that of the rotations.
#[test]
fn both_ways_of_completing_a_table_find_the_index_of_a_subgroup() {
    let relators = words(4, "a^2, b^2, c^2, d^2, (ab)^5, (bc)^3, (cd)^3, (ac)^2, (ad)^2, (bd)^2");
    for (text, index) in [("b, c, d", 600), ("a, c, d", 1200), ("a, b, c", 120), ("ab, bc, cd", 2)] {
        for complete in [hlt::complete, felsch::complete] {
            let terms = Terms { most_cosets: COSETS, steps: STEPS, keeps_moves: false };
            let start = CosetTable::new(4, &relators, &words(4, text), terms, &Budget::default());
            let (mut cosets, traced) = start.unwrap().unwrap();
            assert_eq!((complete(&mut cosets, &traced), cosets.live), (Ok(true), index), "{text}");
        }
    }
}

#[test]
fn a_cyclic_subgroup_of_finite_index_does_not_make_a_group_finite() {
    assert!(group(2, &words(2, "b^2, (a b)^2"), Strategy::CyclicSubgroup, 100_000).is_none());
}

#[test]
fn an_enumeration_keeps_to_its_steps_and_its_budget() {
    let relators = words(2, "a^2, b^3, (a b)^7");
    for strategy in [Strategy::Elements, Strategy::CyclicSubgroup] {
        let mut steps = 100_000;
        let outcome = enumerate(2, &relators, strategy, COSETS, &mut steps, &Circuit::default());
        assert!(outcome.unwrap().is_none() && (-1000..0).contains(&steps), "{steps}");

        let (mut steps, circuit) = (STEPS, Circuit::binary(&Budget::new(200_000)));
        let outcome = enumerate(2, &relators, strategy, COSETS, &mut steps, &circuit);
        assert_eq!(outcome.unwrap_err().limit(), Some(Limit::Memory));
    }
}
