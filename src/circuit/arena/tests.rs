//! The invariants of the tree representation, after any sequence of operations.

use num_bigint::BigInt;
use quickcheck::{Gen, QuickCheck};

use super::order::NodeOrder;
use super::sorted::Sorted;
use super::*;
use crate::Circuit;
use crate::laws::Recipe;

/// A node's exponent, where it is short.
fn exponent(arena: &Arena, node: NodeKey, depth: u32) -> Option<BigInt> {
    let term = |term: &DigitTerm| {
        let exponent = exponent(arena, term.power.node, depth.checked_sub(1)?)? + term.power.offset;
        Some(
            BigInt::from(arena.radix.base).pow(u32::try_from(exponent).ok().filter(|&n| n < 3000)?)
                * term.digit,
        )
    };
    arena.nodes[node].successors.iter().map(term).sum()
}

fn check_compact(arena: &Arena, terms: &[DigitTerm]) {
    let base = arena.radix.base;
    for (place, term) in terms.iter().enumerate() {
        assert!(term.digit != 0 && 2 * term.digit.abs() <= base);
        assert!(
            arena.compare_powers(term.power, arena.span).is_ge() && arena.radix.is_low(term.power.offset)
        );
        let Some(above) = place.checked_sub(1).map(|place| terms[place]) else { continue };
        assert!(arena.compare_powers(term.power, above.power).is_lt());
        if 2 * term.digit.abs() == base && arena.doubles(term.power, above.power) {
            assert!((0..base / 2).contains(&(term.digit.signum() * above.digit)));
        }
    }
}

fn check_invariants(arena: &mut Arena) {
    let nodes: Vec<NodeKey> = arena.order.ascending().collect();
    assert_eq!(nodes.len(), arena.nodes.len());
    for &node in &nodes {
        let successors = arena.nodes[node].successors.clone();
        check_compact(arena, &successors);
        let found =
            arena.tree.find_or_place(&mut arena.nodes, &arena.order, &successors, |_| panic!("not a leaf"));
        assert!(matches!(found, Placement::Found(leaf) if leaf == node));
    }
    for pair in nodes.windows(2) {
        let (lower, upper) = (pair[0], pair[1]);
        assert!(arena.order.compare(lower, upper).is_lt());
        let doubles = arena.order.chained(lower, Sign::Plus).is_some();
        // The difference by carrying, which is not how the order or the bit was found.
        let (high, low) = (arena.nodes[upper].successors.clone(), arena.nodes[lower].successors.clone());
        let difference = arena.merge(&high, Sign::Minus, &low).collect();
        let difference = arena.compact(difference).unwrap();
        assert!(difference[0].digit > 0);
        assert_eq!(doubles, difference == [DigitTerm { power: arena.span, digit: 1 }]);
        if let Some((lower, upper)) = exponent(arena, lower, 6).zip(exponent(arena, upper, 6)) {
            assert!(lower < upper);
            assert_eq!(doubles, upper - lower == arena.radix.span().into());
        }
    }
}

#[test]
fn the_tree_representation_survives_any_operations() {
    fn property(recipe: Recipe, choice: u8) {
        let (base, digits) =
            [(2, 0), (2, 3), (2, 63), (3, 0), (3, 1), (4, 0), (4, 1), (10, 1)][usize::from(choice % 8)];
        let circuit = Circuit::with_inline_digits(base, &Budget::default(), digits).unwrap();
        let mut values = recipe.build(&circuit).unwrap();
        check_invariants(&mut circuit.shared.lock().arena);

        values.truncate(values.len() / 2);
        circuit.collect_garbage();
        check_invariants(&mut circuit.shared.lock().arena);
        assert_eq!(values, recipe.build(&circuit).unwrap()[..values.len()]);
        check_invariants(&mut circuit.shared.lock().arena);

        drop(values);
        assert_eq!(circuit.collect_garbage(), 1);
        assert_eq!(circuit.shared.lock().arena.marking_bytes, 0);
    }
    QuickCheck::new().rng(Gen::from_size_and_seed(40, 1)).tests(400).quickcheck(property as fn(Recipe, u8));
}

#[test]
fn labels_stay_ordered_when_all_insertions_hit_one_gap() {
    for side in [Sign::Plus, Sign::Minus] {
        let mut keys = SlotMap::<NodeKey, ()>::with_key();
        let mut expected = vec![keys.insert(())];
        let (mut order, mut at) = (NodeOrder::new(expected[0]), 0);
        for round in 0..5000 {
            let node = keys.insert(());
            order.insert(node, side, expected[at]);
            expected.insert(at + usize::from(side == Sign::Plus), node);
            at += usize::from(round % 3 == 0);
        }
        assert!(order.ascending().eq(expected.iter().copied()));
        assert!(expected.windows(2).all(|pair| order.compare(pair[0], pair[1]).is_lt()));
    }
}

#[test]
fn a_sorted_sequence_behaves_like_a_set() {
    fn property(items: Vec<u8>) -> bool {
        let (mut sorted, mut set) = (Sorted::<u8>::default(), std::collections::BTreeSet::new());
        items.into_iter().all(|item| {
            match sorted.search(|other| other.cmp(&item)) {
                Ok(slot) => assert_eq!(sorted.remove(slot), set.take(&item)),
                Err(gap) => {
                    assert_eq!(sorted.before(gap), set.range(..item).next_back());
                    sorted.insert(gap, item);
                    set.insert(item);
                }
            }
            sorted.len() == set.len() && sorted.iter().eq(&set)
        })
    }
    QuickCheck::new().rng(Gen::from_size_and_seed(600, 1)).quickcheck(property as fn(Vec<u8>) -> bool);
}
