//! Circuit integers against big integers, and against algebra where those cannot follow.

use std::collections::HashSet;
use std::hash::{BuildHasher, RandomState};

use britton::laws::Recipe;
use britton::{Budget, Circuit, Error, Integer, Limit};
use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{CheckedDiv, CheckedMul, Signed, ToPrimitive, Zero};

use crate::common::{cases, check, circuit};

/// The results of a recipe that big integers can hold.
fn known(recipe: &Recipe, circuit: &Circuit) -> Vec<(Integer, BigInt)> {
    let values = recipe.build(circuit).unwrap().into_iter().zip(recipe.big_values(circuit.base()));
    values.filter_map(|(value, big)| Some((value, big?))).collect()
}

#[test]
fn values_signs_and_order_agree_with_big_integers() {
    fn property(recipe: Recipe, choice: u8) {
        let circuit = circuit(choice);
        let known = known(&recipe, &circuit);
        for (value, big) in &known {
            assert_eq!(&circuit.to_bigint(value).unwrap(), big);
            assert_eq!(&circuit.integer(big).unwrap(), value);
            assert_eq!((value.sign(), value.is_zero()), (big.cmp(&BigInt::ZERO), big.is_zero()));
            assert_eq!((value.to_i64(), value.to_u128()), (big.to_i64(), big.to_u128()));
            for (other, other_big) in &known {
                assert_eq!(circuit.compare(value, other), Ok(big.cmp(other_big)));
                assert_eq!(circuit.differ_by_one(value, other), Ok((big - other_big).abs() == 1.into()));
            }
        }
    }
    check(500, 30, property as fn(Recipe, u8));
}

#[test]
fn all_small_cases_agree_on_the_papers_circuit() {
    for base in [2, 3, 4] {
        let circuit = Circuit::with_inline_digits(base, &Budget::default(), 0).unwrap();
        let on_nodes = |value: i64| circuit.add(&(value - 1).into(), &1.into()).unwrap();
        for (a, b) in (-45..=45).flat_map(|a| (-45..=45).map(move |b| (a, b))) {
            assert_eq!(circuit.add(&on_nodes(a), &on_nodes(b)).unwrap().to_i64(), Some(a + b));
            assert_eq!(circuit.compare(&on_nodes(a), &on_nodes(b)), Ok(a.cmp(&b)));
            assert_eq!(circuit.differ_by_one(&on_nodes(a), &on_nodes(b)), Ok(a.abs_diff(b) == 1));
        }
    }
}

#[test]
fn products_quotients_and_residues_agree_with_big_integers() {
    fn property(recipe: Recipe, choice: u8, modulus: u16) {
        let circuit = circuit(choice);
        let known = known(&recipe, &circuit);
        for ((a, big_a), (b, big_b)) in known.iter().zip(known.iter().rev()) {
            assert_eq!(circuit.to_bigint(&circuit.multiply(a, b).unwrap()).unwrap(), big_a * big_b);
            let expected = match big_b {
                zero if zero.is_zero() => Err(Error::DivisionByZero),
                _ if big_a.is_multiple_of(big_b) => Ok(big_a / big_b),
                _ => Err(Error::Inexact),
            };
            assert_eq!(circuit.divide(a, b).and_then(|quotient| circuit.to_bigint(&quotient)), expected);
            let modulus = u64::from(modulus) + 1;
            assert_eq!(BigInt::from(circuit.residue(a, modulus).unwrap()), big_a.mod_floor(&modulus.into()));
        }
    }
    check(300, 20, property as fn(Recipe, u8, u16));
}

#[test]
fn giants_obey_the_laws_of_an_ordered_ring() {
    fn property(recipe: Recipe, choice: u8) {
        let circuit = circuit(choice);
        let values = recipe.build(&circuit).unwrap();
        for three in values.windows(3).rev().take(5) {
            let [a, b, c] = [&three[0], &three[1], &three[2]];
            let (add, times) =
                (|x: &_, y: &_| circuit.add(x, y).unwrap(), |x: &_, y: &_| circuit.multiply(x, y).unwrap());
            assert_eq!(add(&add(a, b), c), add(a, &add(c, b)));
            assert_eq!(a.cmp(b), circuit.subtract(a, b).unwrap().sign());
            assert_eq!(times(a, &add(b, c)), add(&times(b, a), &times(a, c)));
            let residue = |x: &Integer| circuit.residue(x, 1_000_003 * 12).unwrap();
            assert_eq!(residue(&times(a, b)), residue(a) * residue(b) % (1_000_003 * 12));
            if !b.is_zero() {
                assert_eq!(&circuit.divide(&times(a, b), b).unwrap(), a);
            }
        }
    }
    check(240, 14, property as fn(Recipe, u8));
}

#[test]
fn text_and_hashes_depend_on_the_value_alone() {
    fn property(recipe: Recipe, choice: u8) {
        let (one, state) = (circuit(choice), RandomState::new());
        let other = Circuit::new(one.base(), one.budget()).unwrap();
        for (value, twin) in recipe.build(&one).unwrap().iter().zip(recipe.build(&other).unwrap()) {
            let text = one.print(value).unwrap();
            assert_eq!(other.parse(&text).unwrap(), twin, "{text}");
            assert_eq!(other.import(value).unwrap(), twin);
            assert_eq!(other.print(&twin).unwrap(), text);
            assert_eq!(state.hash_one(value), state.hash_one(&twin));
        }
    }
    check(240, 40, property as fn(Recipe, u8));
}

#[test]
fn integers_are_decimal_up_to_a_hundred_digits() {
    for base in [2, 3, 10] {
        let circuit = Circuit::new(base, &Budget::default()).unwrap();
        let nines = circuit.parse("10^100 - 1").unwrap();
        assert_eq!(nines.to_string(), "9".repeat(100));
        assert_eq!((-&nines).to_string(), format!("-{}", "9".repeat(100)));
        let text = (&nines + 1).to_string();
        assert!(text.contains(&format!("{base}^")), "{text}");
        assert_eq!(circuit.parse(&text).unwrap(), nines + 1);
    }
}

#[test]
fn shared_parts_are_printed_once() {
    let circuit = Circuit::default();
    let mut x = circuit.tower(6).unwrap();
    for _ in 0..300 {
        x = (Integer::from(5) << &x) + 1;
    }
    let text = x.to_string();
    assert!(text.len() < 300 * 50, "{} bytes", text.len());
    assert_eq!(circuit.parse(&text).unwrap(), x);
}

#[test]
fn sparse_division_skips_gaps_and_refuses_dense_quotients() {
    for base in [2, 3, 10] {
        let circuit = Circuit::new(base, &Budget::default()).unwrap();
        let parse = |text: &str| circuit.parse(&format!("T := tower(9); q := {base}; {text}"));
        assert_eq!(parse("(q^(3*T) - 1) / (q^T - 1)"), parse("q^(2*T) + q^T + 1"));
        assert_eq!(parse("(7 * q^T + 21) / 7"), parse("q^T + 3"));
        assert_eq!(parse("(q^T + 1) / (q^T - 1)").unwrap_err().limit(), None);
        assert_eq!(parse("(q^T + 1) / q").unwrap_err().limit(), None);
        assert_eq!(parse("(q^(2*T) - 1) / (q + 1)").unwrap_err().limit(), Some(Limit::Memory));
    }
    let ten = Circuit::new(10, &Budget::default()).unwrap();
    assert_eq!(ten.parse("tower(9) / 4"), ten.parse("25 * 10^(tower(8) - 2)"));
}

#[test]
fn long_dense_stretches_multiply_in_little_memory() {
    let circuit = Circuit::binary(&Budget::new(20 << 20));
    let parse = |text: &str| circuit.parse(&format!("x := 3^20000; T := tower(7); {text}")).unwrap();
    assert_eq!(parse("(x * T + x) * (x * T - x)"), parse("3^40000 * T^2 - 3^40000"));
    assert_eq!(parse("(3^40000 * T^2 - 3^40000) / (x * T + x)"), parse("x * T - x"));
}

#[test]
fn a_quotient_near_a_half_is_inexact() {
    for (base, half) in [(2, 1), (10, 5)] {
        let circuit = Circuit::new(base, &Budget::default()).unwrap();
        for (below, extra) in (1..200).flat_map(|below| [(below, 0), (below, 1)]) {
            let dividend = circuit.parse(&format!("{half} * {base}^(tower(6) - 1) + {extra}")).unwrap();
            let divisor = circuit.parse(&format!("tower(7) + {base}^(tower(6) - {below}) + 1")).unwrap();
            assert_eq!(circuit.divide(&dividend, &divisor), Err(Error::Inexact));
        }
    }
}

#[test]
fn powers_of_the_base_and_of_its_roots_take_any_exponent() {
    let eight = Circuit::new(8, &Budget::default()).unwrap();
    assert_eq!(eight.parse("(-4)^(3 * tower(7) + 1)"), eight.parse("-4 * 8^(2 * tower(7))"));
    assert_eq!(eight.parse("(-1)^(tower(7) + 1)"), Ok((-1).into()));
    assert_eq!(eight.parse("3^200").unwrap(), BigInt::from(3).pow(200).into());
    assert_eq!(eight.parse("3^(10^9)").unwrap_err().limit(), Some(Limit::Memory));
}

#[test]
fn operators_behave_like_those_of_rust_numbers() {
    let big = Integer::from(i64::MAX) + 1;
    assert_eq!(big, Integer::from(1_u128 << 63));
    assert_eq!(-Integer::from(i64::MIN), big);
    assert_eq!(Integer::from(-3) << 100, Integer::from(-3_i128 << 100));
    assert_eq!(u64::try_from(&big), Ok(1 << 63));
    assert_eq!(i64::try_from(&big), Err(Limit::Size.into()));
    assert_eq!((1..=25).map(Integer::from).product::<Integer>().to_string(), "15511210043330985984000000");
    assert_eq!(format!("{:>+5}", Integer::from(7)), "   +7");
    assert_eq!(big.checked_div(&3.into()), None);
    assert_eq!(big.checked_mul(&big).unwrap().to_f64(), Some(2_f64.powi(126)));

    let tower = Integer::tower(6).unwrap();
    assert_eq!(BigInt::try_from(&tower), Err(Limit::Memory.into()));
    assert_eq!(HashSet::from([&tower + 1, &tower * 2 - &tower + 1, tower]).len(), 2);
}

#[test]
fn a_value_of_another_circuit_is_not_misread() {
    let (one, other) = (Circuit::default(), Circuit::default());
    // The two arenas use the same keys for different values.
    let (a, b) = (one.parse("2^(2^70) + 1").unwrap(), other.parse("2^(2^80) + 1").unwrap());
    assert!(a < b);
    assert_eq!(one.subtract(&b, &a), one.parse("2^(2^80) - 2^(2^70)"));

    let three = Circuit::new(3, &Budget::default()).unwrap();
    assert_eq!(one.import(&three.parse("3^90").unwrap()), one.parse("3^90"));
    assert_eq!(one.add(&a, &three.tower(5).unwrap()), Err(Limit::Memory.into()));
}

#[test]
fn a_high_tower_needs_no_deep_stack() {
    let on_small_stack = std::thread::Builder::new().stack_size(256 << 10).spawn(|| {
        let circuit = Circuit::default();
        let height = cases(100_000, 1_000_000);
        let tower = circuit.tower(height as u64).unwrap();
        assert!(tower > circuit.tower(height as u64 - 1).unwrap());
        assert_eq!(tower.to_string(), format!("tower({height})"));
        let tree = circuit.tree_representation([("x", &tower)]).unwrap();
        assert_eq!(tree.dot().to_string().matches("->").count(), height + 1);
        drop(tower);
        assert_eq!(circuit.collect_garbage(), 1);
    });
    on_small_stack.unwrap().join().unwrap();
}
