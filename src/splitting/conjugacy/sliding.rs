//! Cycles in which every bead slides, as in BS(m,n) and the torus knot groups. Each rotation gives
//! a cyclic system of linear equations for the slides.

use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{One, Zero};

use super::Meeting;
use super::beads::{Bead, Beads};
use super::cycle::up_to_symmetry;
use crate::circuit::Arithmetic;
use crate::group::{DoubleCoset, divide_modulo};
use crate::word::{Run, rotations};
use crate::{BigIntegers, Circuit, Error, Integer, Integers, Result};

/// A link with more bits than this stays in the circuit.
const SHORT_BITS: f64 = 65536.0;
/// Up to this many rotations are solved for one by one, without filtering them first.
const FEW: usize = 8;

/// Finds where two such cycles meet, and the exponent of their conjugator.
pub(super) fn meeting(g: &Beads, h: &Beads, circuit: &Circuit) -> Result<Option<Meeting<Integer>>> {
    let alike = rotations(g, h, circuit.budget(), |x, y| Ok(x.symbol.looks_like(&y.symbol)))?;
    let are_short = g.iter().chain(h).all(|run| run.symbol.link.to_short_bigint(SHORT_BITS).is_some());
    // Slides that do not just shift the digits make dense numbers, on which big integers are quicker.
    let bigs = BigIntegers::new(circuit.clone());
    let is_dense = are_short && !only_shift(g, circuit)?;
    let solve = |g: &Beads, rotation: usize, h: &Beads| match is_dense {
        true => solve(g, rotation, h, &bigs, |n, p| circuit.bigs().remainder(n, p)),
        false => solve(g, rotation, h, circuit, |n, p| circuit.to_bigint(&circuit.remainder(n, p)?)),
    };
    let is_symmetry = |period| Ok(solve(g, period, g)?.is_some() || solve(h, period, h)?.is_some());
    let mut candidates = up_to_symmetry(alike, is_symmetry)?;
    if candidates.len() > FEW && are_short {
        candidates = by_fixed_points(g, h, &candidates, circuit)?;
    }
    for rotation in candidates {
        if let Some(z) = solve(g, rotation, h)? {
            // A bead starts before its step, by the part of the link that the last syllable gave.
            let lead = |bead: &Bead| circuit.subtract(&bead.link, &bead.coset.left);
            let shift = circuit.subtract(&lead(&g[rotation].symbol)?, &lead(&h[0].symbol)?)?;
            return Ok(Some(Meeting { in_g: rotation, in_h: 0, conjugator: circuit.add(&z, &shift)? }));
        }
    }
    Ok(None)
}

/// Whether every p and q is a power of the circuit's base, up to its sign.
fn only_shift(beads: &Beads, circuit: &Circuit) -> Result<bool> {
    for run in beads.iter() {
        circuit.budget().round()?;
        for n in [&run.symbol.coset.slide.0, &run.symbol.coset.slide.1] {
            if !matches!(circuit.shift_right(n, &circuit.valuation(n)?)?.as_inline(), Some(1 | -1)) {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

/// The number `offset + stride · s`, for an unknown integer s.
struct Progression<Z: Integers> {
    offset: Z::Int,
    stride: Z::Int,
}

impl<Z: Integers> Progression<Z> {
    /// Puts `first + step · s` in the place of s.
    fn narrow(&mut self, first: &Z::Int, step: &Z::Int, z: &Z) -> Result<()> {
        z.add_to(&mut self.offset, z.times(&self.stride, first)?)?;
        self.stride = z.times(&self.stride, step)?;
        Ok(())
    }
}

/// An n for which uⁿ conjugates the beads of g, from this rotation on, to those of h.
///
/// The power is carried round the cycle. At each bead it takes up the difference of the links, and
/// must then be a multiple of p: a congruence on n. At the end it must be n again.
fn solve<Z: Integers>(
    g: &Beads,
    rotation: usize,
    h: &Beads,
    z: &Z,
    residue: impl Fn(&Z::Int, &Z::Int) -> Result<BigInt>,
) -> Result<Option<Integer>> {
    let circuit = z.exponents();
    let unknown = || Progression::<Z> { offset: 0.into(), stride: 1.into() };
    let (mut start, mut carried) = (unknown(), unknown());
    for (x, y) in g[rotation..].iter().chain(g).zip(h) {
        circuit.budget().round()?;
        let slide = &x.symbol.coset.slide;
        let (p, q) = (z.take_in(&slide.0)?, z.take_in(&slide.1)?);
        z.add_to(&mut carried.offset, z.take_in(&circuit.subtract(&x.symbol.link, &y.symbol.link)?)?)?;
        if !matches!(slide.0.as_inline(), Some(1 | -1)) {
            let (offset, stride) = (residue(&carried.offset, &p)?, residue(&carried.stride, &p)?);
            let modulus = circuit.to_bigint(&slide.0)?;
            let common = circuit.bigs().gcd(&stride, &modulus)?;
            if !offset.is_multiple_of(&common) {
                return Ok(None);
            }
            let step = modulus / &common;
            if !step.magnitude().is_one() {
                let first = divide_modulo(&(-offset / &common), &(stride / &common), &step, circuit)?;
                let [first, step] = [first, step].map(|n| z.take_in(&circuit.integer(&n)?));
                let (first, step) = (first?, step?);
                start.narrow(&first, &step, z)?;
                carried.narrow(&first, &step, z)?;
            }
        }
        for part in [&mut carried.offset, &mut carried.stride] {
            *part = z.times(&z.over(part, &p)?, &q)?;
        }
    }
    let difference = |x: &Z::Int, y: &Z::Int| -> Result<Z::Int> {
        let mut difference = y.clone();
        z.flip(&mut difference)?;
        z.add_to(&mut difference, x.clone()).map(|()| difference)
    };
    let gap = difference(&start.offset, &carried.offset)?;
    let rate = difference(&carried.stride, &start.stride)?;
    if !gap.is_zero() {
        if rate.is_zero() {
            return Ok(None);
        }
        match z.over(&gap, &rate) {
            Err(Error::Inexact) => return Ok(None),
            s => start.narrow(&s?, &0.into(), z)?,
        }
    }
    z.hand_out(start.offset).map(Some)
}

/// The candidates that pass a test which takes a few operations for each, and not a whole round.
///
/// A bead is the map z ↦ (z + link) q / p of the rationals, and a cycle is z ↦ (Q z + N) / P, where
/// P and Q are the products of the p and the q. Its fixed point is N / (P − Q), and those of two
/// cycles differ by the exponent of the conjugator. So their N agree modulo P − Q.
fn by_fixed_points(g: &Beads, h: &Beads, candidates: &[usize], circuit: &Circuit) -> Result<Vec<usize>> {
    let numbers = |run: &Run<Bead>| -> Result<[BigInt; 3]> {
        circuit.budget().check()?;
        let Bead { link, coset: DoubleCoset { slide: (p, q), .. }, .. } = &run.symbol;
        Ok([circuit.to_bigint(link)?, circuit.to_bigint(p)?, circuit.to_bigint(q)?])
    };
    let compose = |beads: &Beads| -> Result<(BigInt, BigInt)> {
        let mut n = BigInt::ZERO;
        let mut all_p = BigInt::one();
        let mut all_q = BigInt::one();
        for run in beads {
            let [link, p, q] = numbers(run)?;
            circuit.bigs().admit(n.bits() as f64)?;
            (n, all_p, all_q) = ((n + link * &all_p) * &q, all_p * p, all_q * q);
        }
        Ok((n, all_p - all_q))
    };
    let (mut n, modulus) = compose(g)?;
    let (goal, _) = compose(h)?;
    let mut passed = Vec::new();
    for (rotation, run) in g.iter().enumerate() {
        if candidates.binary_search(&rotation).is_ok() && (&n - &goal).is_multiple_of(&modulus) {
            passed.push(rotation);
        }
        let [link, p, q] = numbers(run)?;
        n = (n + link * &modulus) * q / p;
    }
    Ok(passed)
}
