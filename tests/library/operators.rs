//! Operators and hashes of integers, across circuits, bases and spent budgets.

use std::collections::HashSet;
use std::hash::{BuildHasher, RandomState};
use std::time::Duration;

use britton::groups::{Baumslag, Triple};
use britton::reexports::num_bigint::BigInt;
use britton::reexports::num_traits::{CheckedMul, CheckedRem, ToPrimitive};
use britton::{Budget, Circuit, HnnExtension, Integer, Limit, NormalForms, Parse};

fn circuit(base: u64) -> Circuit {
    Circuit::new(base, &Budget::default()).unwrap()
}

#[test]
fn equal_values_hash_alike_in_all_bases() {
    let state = RandomState::new();
    let mut circuits = Vec::from([2, 3, 4, 10, 1 << 32, 1 << 60].map(circuit));
    circuits.extend([2, 3].map(|base| Circuit::with_inline_digits(base, &Budget::default(), 0).unwrap()));
    for bits in [0, 5, 61, 62, 63, 64, 127, 128, 200, 5000] {
        for big in [-1_i64, 0, 1].map(|offset| BigInt::from(2).pow(bits) + offset) {
            for big in [-&big, big] {
                let expected = Integer::from(big.clone());
                for circuit in &circuits {
                    let value = circuit.integer(&big).unwrap();
                    assert_eq!(value, expected);
                    assert_eq!(state.hash_one(&value), state.hash_one(&expected), "{big} in {circuit:?}");
                }
            }
        }
    }
}

#[test]
fn equal_normal_forms_hash_alike() {
    let group = HnnExtension::new(Baumslag::new(circuit(3)));
    let foreign = group.embed(Triple::a_power(Integer::from(1) << 200));
    let forms = [foreign, group.parse("a^(2^200)").unwrap()].map(|g| group.normal_form(&g).unwrap());
    assert_eq!(forms[0], forms[1]);
    assert_eq!(HashSet::from(forms).len(), 1);
}

#[test]
fn towers_hash_apart_and_share_a_set_with_other_bases() {
    let (state, circuits) = (RandomState::new(), [circuit(2), circuit(3)]);
    let towers = circuits.iter().flat_map(|circuit| (1..500).map(|height| circuit.tower(height).unwrap()));
    let towers: HashSet<Integer> = towers.collect();
    assert_eq!(towers.len(), 2 * 499);
    assert!(towers.iter().map(|tower| state.hash_one(tower)).collect::<HashSet<_>>().len() >= 499);
    assert_ne!(circuits[0].tower(9).unwrap(), circuits[1].tower(9).unwrap());
}

/// Works with every operator on values long enough to meet each look at the clock.
fn use_every_operator(circuit: &Circuit, stop: impl FnOnce(&Budget)) {
    let (giant, dense) = (circuit.tower(9).unwrap(), circuit.parse("7^5000").unwrap());
    let foreign = self::circuit(5).parse("7^5000").unwrap();
    stop(circuit.budget());
    assert!(circuit.multiply(&dense, &dense).is_err());

    assert_eq!(&giant * 2, &giant + &giant);
    let product = (&giant + &dense) * &dense;
    assert_eq!(&product / &dense, &giant + &dense);
    assert_eq!((&dense * &dense + 5) % &dense, 5.into());
    assert_eq!(dense.checked_mul(&dense), Some(Integer::from(BigInt::from(7).pow(10_000))));
    assert_eq!(BigInt::try_from(&(&dense << 5000)), Ok(BigInt::from(14).pow(5000)));
    assert_eq!(HashSet::from([dense.clone(), foreign]).len(), 1);
    assert!(Integer::tower(5000).is_ok() && (-product).abs().to_string().contains("tower"));
    circuit.budget().restart();
}

#[test]
fn operators_ignore_clocks_and_cancellation() {
    for base in [2, 3] {
        use_every_operator(&circuit(base), Budget::cancel);
        use_every_operator(&circuit(base), |budget| budget.set_timeout(Some(Duration::ZERO)));
    }
}

/// A group that names no circuit, and so has the one that all such groups share.
struct Trivial;

impl britton::Group for Trivial {
    type Element = ();

    fn generators(&self) -> Vec<String> {
        Vec::new()
    }

    fn generator(&self, index: usize) -> britton::Result<()> {
        Err(britton::Error::UnknownGenerator(index))
    }

    fn identity(&self) {}

    fn multiply(&self, _: &mut (), _: ()) -> britton::Result<()> {
        Ok(())
    }

    fn invert(&self, _: &mut ()) -> britton::Result<()> {
        Ok(())
    }

    fn is_identity(&self, _: &()) -> britton::Result<bool> {
        Ok(true)
    }
}

#[test]
fn cancelling_the_default_circuit_stops_no_operator() {
    use_every_operator(britton::Group::circuit(&Trivial), Budget::cancel);
}

#[test]
fn machine_integers_mix_on_either_side() {
    for (a, b) in (-9_i64..=9).flat_map(|a| (-9_i64..=9).map(move |b| (a, b))) {
        let (x, y) = (Integer::from(a), Integer::from(b));
        assert_eq!(
            [a + &y, a - &y, a * y.clone(), x.abs()],
            [a + b, a - b, a * b, a.abs()].map(Integer::from)
        );
        assert_eq!(x.checked_rem(&y), a.checked_rem(b).map(Integer::from));
        if b != 0 {
            assert_eq!(
                [a % &y, &x % b, x.rem_euclid(&y)],
                [a % b, a % b, a.rem_euclid(b)].map(Integer::from)
            );
            assert_eq!([a * b / &y, &(&x * b) / b], [x.clone(), x]);
        }
    }
    let giant = Integer::tower(9).unwrap();
    assert_eq!(((1 - &giant) % 1000).to_i64(), Some(-735));
    assert_eq!((1 << &giant, (-&giant).abs()), (Integer::tower(10).unwrap(), giant.clone()));
    assert_eq!(Integer::from(i64::MIN).abs(), Integer::from(1_u64 << 63));
    // These types are inferred only while no second candidate exists.
    assert_eq!(giant.clone() / 2.into() * 2 + (1 << 40) - giant, (1_i64 << 40).into());
}

#[test]
fn powers_of_sums_agree_with_big_integers() {
    for base in [2_u64, 3, 10] {
        let (circuit, q) = (circuit(base), BigInt::from(base));
        for (value, count) in [
            (q.pow(521) - 1, 64),
            (q.pow(600) + 1, 200),
            (-5 * q.pow(9000) + 7, 21),
            (q.pow(8000) - 3 * q.pow(4000) + 1, 12),
            (q.pow(7001) + q.pow(2500) * 11 - q.pow(1300) - 1, 9),
        ] {
            let value: BigInt = value;
            let power = circuit.power(&circuit.integer(&value).unwrap(), &count.into()).unwrap();
            assert_eq!(circuit.to_bigint(&power), Ok(value.pow(count)));
        }
    }
}

#[test]
fn powers_that_fit_are_not_refused() {
    let (circuit, prime) = (Circuit::binary(&Budget::new(64 << 20)), 1_000_000_007);
    for (base, count) in [
        ("2^521 - 1", 900),
        ("2^600 + 1", 1000),
        ("2^tower(9) + 1", 1000),
        ("tower(7)^2 - tower(7) + 1", 100),
    ] {
        let base = circuit.parse(base).unwrap();
        let power = circuit.power(&base, &count.into()).unwrap();
        let expected =
            BigInt::from(circuit.residue(&base, prime).unwrap()).modpow(&count.into(), &prime.into());
        assert_eq!(BigInt::from(circuit.residue(&power, prime).unwrap()), expected);
    }
    assert_eq!(circuit.parse("(tower(9) + 1)^5000").unwrap_err().limit(), Some(Limit::Memory));

    // Most digits of this power are zeros at its end.
    let wide = Circuit::new(256, &Budget::new(900_000)).unwrap();
    let power = wide.power(&384.into(), &100_000.into()).unwrap();
    wide.budget().set_max_memory(64 << 20);
    assert!(wide.to_bigint(&power) == Ok(BigInt::from(3).pow(100_000) << 700_000));
}

/// A program may import all of this crate, and still use other things under the names of its dependencies.
#[test]
fn a_glob_import_brings_no_crate_names() {
    mod own {
        pub mod petgraph {
            pub const EDGES: i64 = 7;
        }
    }
    use britton::*;
    use own::*;
    assert_eq!(Integer::from(petgraph::EDGES).to_string(), "7");
}
