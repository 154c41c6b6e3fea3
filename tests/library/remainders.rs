//! Remainders, and products and quotients by machine integers.

use britton::laws::Recipe;
use britton::{Budget, Circuit, Error, Integer, Limit};
use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{Signed, Zero};

use crate::common::{check, circuit};

const LARGEST_PRIME: u64 = u64::MAX - 58;
const MODULI: [u64; 9] =
    [1, 2, 3, 1 << 61, 3 << 62, 10_u64.pow(19), 4_294_967_291 * 4_294_967_279, LARGEST_PRIME, u64::MAX];
const FACTORS: [i64; 12] = [1, -1, 2, -3, 4, 6, -9, 10, 1 << 60, 1_000_000_007, i64::MAX, i64::MIN];

#[test]
fn remainders_agree_with_big_integers() {
    fn property(recipe: Recipe, choice: u8, word: u64) {
        let circuit = circuit(choice);
        let values = recipe.build(&circuit).unwrap().into_iter().zip(recipe.big_values(circuit.base()));
        let known: Vec<(Integer, BigInt)> = values.filter_map(|(value, big)| Some((value, big?))).collect();
        for ((a, big_a), (b, big_b)) in known.iter().zip(known.iter().rev()) {
            let expected =
                if big_b.is_zero() { Err(Error::DivisionByZero) } else { Ok(big_a.mod_floor(&big_b.abs())) };
            assert_eq!(circuit.remainder(a, b).and_then(|rest| circuit.to_bigint(&rest)), expected);
            for modulus in [word.max(1), MODULI[word as usize % MODULI.len()]] {
                let residue = circuit.residue(a, modulus).unwrap();
                assert_eq!(BigInt::from(residue), big_a.mod_floor(&modulus.into()));
            }
        }
    }
    check(240, 20, property as fn(Recipe, u8, u64));
}

#[test]
fn powers_beyond_big_integers_agree_with_modular_powers() {
    for base in [2_u64, 3, 6, 10] {
        let circuit = Circuit::new(base, &Budget::default()).unwrap();
        let exponent = BigInt::from(base).pow(300) + BigInt::from(7).pow(40) - 5;
        let giant = circuit.shift_left(&1.into(), &circuit.integer(&exponent).unwrap()).unwrap();
        for modulus in MODULI.into_iter().chain(1..200) {
            let expected = BigInt::from(base).modpow(&exponent, &modulus.into());
            assert_eq!(BigInt::from(circuit.residue(&giant, modulus).unwrap()), expected);
            assert_eq!(BigInt::from(Circuit::default().residue(&giant, modulus).unwrap()), expected);
        }
    }
}

#[test]
fn the_last_digits_of_tall_towers_are_those_of_grahams_number() {
    let three = Circuit::new(3, &Budget::default()).unwrap();
    assert_eq!(three.residue(&three.tower(100_000).unwrap(), 10_u64.pow(10)), Ok(2_464_195_387));
}

#[test]
fn a_giant_is_its_remainder_plus_any_multiple() {
    fn property(recipe: Recipe, choice: u8, word: i64) {
        let circuit = circuit(choice);
        let shift = circuit.tower(7).unwrap();
        let modulus = circuit.shift_left(&(word | 1).into(), &shift).unwrap();
        let size = modulus.clone().max(-&modulus);
        for value in recipe.build(&circuit).unwrap().iter().rev().take(3) {
            let multiple = circuit.multiply(value, &modulus).unwrap();
            for rest in [Integer::zero(), shift.clone(), &size - &shift, &size - 1] {
                assert_eq!(circuit.remainder(&(&multiple + &rest), &modulus), Ok(rest));
            }
        }
    }
    check(120, 14, property as fn(Recipe, u8, i64));
}

#[test]
fn other_giant_moduli_are_a_limit_unless_they_are_the_larger() {
    let circuit = Circuit::default();
    let (giant, modulus) = (circuit.tower(9).unwrap(), circuit.tower(8).unwrap() + 1);
    assert_eq!(circuit.remainder(&giant, &modulus), Err(Limit::Memory.into()));
    assert_eq!(circuit.remainder(&(-5).into(), &modulus), Ok(&modulus - 5));
    assert_eq!(circuit.remainder(&modulus, &(giant + 1)), Ok(modulus));
}

#[test]
fn small_factors_agree_with_big_integers_and_cancel_in_giants() {
    fn property(recipe: Recipe, choice: u8) {
        let circuit = circuit(choice);
        let values = recipe.build(&circuit).unwrap().into_iter().zip(recipe.big_values(circuit.base()));
        for ((value, big), factor) in values.zip(FACTORS.into_iter().cycle().skip(usize::from(choice / 12))) {
            let product = circuit.multiply(&value, &factor.into()).unwrap();
            assert_eq!(circuit.divide(&product, &factor.into()).as_ref(), Ok(&value));
            let Some(big) = big else { continue };
            assert_eq!(circuit.to_bigint(&product), Ok(&big * factor));
            let expected = if (&big % factor).is_zero() { Ok(big / factor) } else { Err(Error::Inexact) };
            assert_eq!(circuit.divide(&value, &factor.into()).and_then(|x| circuit.to_bigint(&x)), expected);
        }
    }
    check(400, 30, property as fn(Recipe, u8));
}
