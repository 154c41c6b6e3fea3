//! Every built-in group passes the law kit, and the kit catches each broken one.

mod common;

use britton::groups::{Baumslag, BaumslagSolitar, Cyclic, CyclicAmalgam, CyclicElement, Free, Semidirect};
use britton::laws::{Laws, Violation};
use britton::{
    AmalgamatedProduct, BigIntegers, Budget, Circuit, Error, FreeProduct, Group, Hnn, HnnCosets, Integer,
    Limit, NormalForms, Result, Sign, Spell, Syllables, Word,
};
use common::{GROUPS, circuit, group};
use num_traits::ToPrimitive;

#[test]
fn every_named_or_presented_group_obeys_the_laws() {
    for name in GROUPS.into_iter().chain(["free(0)", "surface(0)"]) {
        Laws::default()
            .check_normal_forms(&group(name))
            .unwrap_or_else(|violation| panic!("{name}: {violation}"));
    }
}

#[test]
fn every_public_definition_obeys_the_laws() -> std::result::Result<(), Box<dyn std::error::Error>> {
    let (laws, binary) = (Laws::default(), Circuit::default);
    for circuit in (0..11).map(circuit) {
        laws.check_hnn_cosets(Baumslag::new(circuit))?;
    }
    laws.check_hnn_cosets(Baumslag::new(BigIntegers::new(Circuit::binary(&Budget::new(100_000)))))?;
    for (m, n) in [(2, 3), (-4, 6), (1, -1), (5, 5)] {
        laws.check_hnn_cosets(BaumslagSolitar::new(m, n, binary())?)?;
        laws.check_amalgam_cosets(CyclicAmalgam::torus_knot(m, n, binary())?)?;
    }
    laws.check_amalgam_cosets(CyclicAmalgam::sl2z(binary()))?;
    laws.check_amalgam_cosets(CyclicAmalgam::new(
        Cyclic::new(10, binary()),
        4,
        Cyclic::new(15, binary()),
        9,
    )?)?;
    laws.check_normal_forms(&FreeProduct::new([Semidirect::new(binary()), Semidirect::new(binary())])?)?;
    Ok(laws.check_normal_forms(&Free::new(2, binary())?)?)
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Flaw {
    None,
    NothingIsTrivial,
    NoInverse,
    NotAssociative,
    WrongRelator,
    WrongAppend,
    WrongPower,
    WrongSpelling,
    SpellsHistory,
    AlwaysRefused,
    Errs,
}

/// Z/12, with one flaw. An element is any integer in its class.
struct Clock(Flaw);

impl Group for Clock {
    type Element = i64;

    fn generators(&self) -> Vec<String> {
        vec!["h".into()]
    }

    fn relators(&self) -> Result<Vec<Word>> {
        Ok(vec![Word::from([(0, if self.0 == Flaw::WrongRelator { 8 } else { 12 })])])
    }

    fn generator(&self, _: usize) -> Result<i64> {
        Ok(1)
    }

    fn identity(&self) -> i64 {
        0
    }

    fn multiply(&self, g: &mut i64, h: i64) -> Result<()> {
        *g += h + i64::from(self.0 == Flaw::NotAssociative && *g > 1 && h > 1);
        Ok(())
    }

    fn invert(&self, g: &mut i64) -> Result<()> {
        *g *= if self.0 == Flaw::NoInverse { 1 } else { -1 };
        Ok(())
    }

    fn is_identity(&self, g: &i64) -> Result<bool> {
        match self.0 {
            Flaw::AlwaysRefused => Err(Limit::Time.into()),
            Flaw::Errs if *g == 2 => Err(Error::Inexact),
            flaw => Ok(g % 12 == 0 && flaw != Flaw::NothingIsTrivial),
        }
    }

    fn append(&self, g: &mut i64, _: usize, exponent: i64) -> Result<()> {
        *g += if self.0 == Flaw::WrongAppend { exponent.signum() } else { exponent };
        Ok(())
    }

    fn power(&self, g: i64, exponent: &britton::Integer) -> Result<i64> {
        let exponent = exponent.to_i64().unwrap();
        Ok(g * if self.0 == Flaw::WrongPower { exponent.abs() } else { exponent })
    }
}

impl Spell for Clock {
    fn spell(&self, g: &i64, out: &mut Syllables) -> Result<()> {
        match self.0 {
            Flaw::WrongSpelling => out(0, g.rem_euclid(6).into()),
            Flaw::SpellsHistory => out(0, (*g).into()),
            _ => out(0, g.rem_euclid(12).into()),
        }
    }
}

impl NormalForms for Clock {}

#[track_caller]
fn assert_breaks(result: std::result::Result<(), Violation>, law: &str, counterexample: &str) {
    let violation = result.expect_err(law);
    assert!(violation.law.contains(law) && violation.counterexample.contains(counterexample), "{violation}");
}

#[test]
fn broken_groups_are_caught_with_small_counterexamples() {
    let check = |flaw| Laws::default().check_normal_forms(&Clock(flaw));
    assert_eq!(check(Flaw::None), Ok(()));
    assert_breaks(check(Flaw::NothingIsTrivial), "neutral", "g = 1");
    assert_breaks(check(Flaw::NoInverse), "inverse", "g = h");
    assert_breaks(check(Flaw::NotAssociative), "associative", "h^2");
    assert_breaks(check(Flaw::WrongRelator), "relator", "h^8");
    assert_breaks(check(Flaw::WrongAppend), "appending", "g = h^2");
    assert_breaks(check(Flaw::WrongPower), "power", "g = h");
    assert_breaks(check(Flaw::WrongSpelling), "spell", "g = h^");
    assert_breaks(check(Flaw::SpellsHistory), "one normal form", "g = 1, h = 1");
    assert_breaks(check(Flaw::AlwaysRefused), "neutral", "no case could be decided");
    assert_breaks(check(Flaw::Errs), "neutral", "not exact");
}

type Cross = fn(Sign, &mut i64) -> Option<i64>;

/// Meant to be BS(20,3), whose edge subgroup no short random word lies in.
struct Edge {
    base: Cyclic,
    cross: Cross,
    untwists: bool,
    representative: fn(i64, i64) -> i64,
}

fn ends(sign: Sign) -> (i64, i64) {
    if sign == Sign::Plus { (20, 3) } else { (3, 20) }
}

fn right_crossing(sign: Sign, g: &mut i64) -> Option<i64> {
    let (m, n) = ends(sign);
    (*g % m == 0).then(|| *g / m * n)
}

fn edge(cross: Cross) -> Edge {
    Edge { base: Cyclic::new(0, Circuit::default()), cross, untwists: false, representative: i64::rem_euclid }
}

impl Hnn for Edge {
    type Base = Cyclic;

    fn base(&self) -> &Cyclic {
        &self.base
    }

    fn edge_generators(&self) -> Result<Vec<(Word, Word)>> {
        Ok(vec![(Word::from([(0, 20)]), Word::from([(0, 3)]))])
    }

    fn untwist(&self, h: &CyclicElement) -> Result<Option<CyclicElement>> {
        Ok(self.untwists.then(|| h.clone()))
    }

    fn cross(&self, sign: Sign, g: &mut CyclicElement) -> Result<Option<CyclicElement>> {
        let mut exponent = g.exponent().to_i64().filter(|n| n.abs() < 1 << 56).ok_or(Limit::Size)?;
        let image = (self.cross)(sign, &mut exponent);
        *g = self.base.element(exponent)?;
        image.map(|image| self.base.element(image)).transpose()
    }
}

impl HnnCosets for Edge {
    fn representative(&self, sign: Sign, g: &CyclicElement) -> Result<CyclicElement> {
        self.base.element((self.representative)(g.exponent().to_i64().ok_or(Limit::Size)?, ends(sign).0))
    }
}

impl AmalgamatedProduct for Edge {
    type Left = Cyclic;
    type Right = Cyclic;

    fn left(&self) -> &Cyclic {
        &self.base
    }

    fn right(&self) -> &Cyclic {
        &self.base
    }

    fn edge_generators(&self) -> Result<Vec<(Word, Word)>> {
        Hnn::edge_generators(self)
    }

    fn to_right(&self, g: &mut CyclicElement) -> Result<Option<CyclicElement>> {
        Hnn::cross(self, Sign::Plus, g)
    }

    fn to_left(&self, g: &mut CyclicElement) -> Result<Option<CyclicElement>> {
        Hnn::cross(self, Sign::Minus, g)
    }
}

#[test]
fn broken_edges_are_caught_in_both_constructions() {
    let laws = Laws::default();
    assert_eq!(
        (laws.check_hnn_cosets(edge(right_crossing)), laws.check_amalgam(edge(right_crossing))),
        (Ok(()), Ok(()))
    );
    let broken: [(Cross, &str, &str); 9] = [
        (|sign, g| right_crossing(sign, g).filter(|image| *image >= 0), "every element", "c = a^-20"),
        (|sign, g| right_crossing(sign, g).map(i64::abs), "homomorphism", "a^-20"),
        (
            |sign, g| right_crossing(sign, g).map(|image| -image),
            "agrees with the edge generators",
            "c = a^20",
        ),
        (|sign, g| Some(*g / ends(sign).0 * ends(sign).1), "back undoes", "g = a"),
        (|sign, g| right_crossing(sign, &mut std::mem::take(g)), "stays as it is", "g = a"),
        (|sign, g| right_crossing(sign, g).or((*g == 1).then_some(1)), "form a subgroup", "g = a"),
        (
            |sign, g| right_crossing(sign, g).filter(|_| (*g / ends(sign).0).abs() <= 100),
            "large powers",
            "but got None",
        ),
        (|sign, g| right_crossing(sign, g).filter(|_| i32::try_from(*g).is_ok()), "large powers", "2^27 + 1"),
        (|sign, g| right_crossing(sign, g).map(|image| image as i32 as i64), "large powers", "expected"),
    ];
    for (cross, law, counterexample) in broken {
        assert_breaks(laws.check_hnn(edge(cross)), law, counterexample);
        assert_breaks(laws.check_amalgam(edge(cross)), law, counterexample);
    }
}

#[test]
fn broken_representatives_and_conjugators_are_caught() {
    assert_breaks(
        Laws::default().check_hnn(Edge { untwists: true, ..edge(right_crossing) }),
        "untwisting",
        "c = a^",
    );
    let check =
        |representative| Laws::default().check_hnn_cosets(Edge { representative, ..edge(right_crossing) });
    assert_breaks(check(|_, _| 0), "lies in its coset", "g = a");
    assert_breaks(check(|g, m| g % m), "one representative", "c = a^");
    assert_breaks(check(|g, m| g.rem_euclid(m) + m), "identity represents", "c = 1");
}

/// Meant to be BS(4,8) on big integers, with one flaw.
struct Doubling(Cyclic, EdgeFlaw);

#[derive(Clone, Copy, PartialEq)]
enum EdgeFlaw {
    None,
    GivesUpBeyondWords,
    LetsHalvesCross,
    RunsOneTooFar,
    RunsThroughAnything,
    BadIndex,
}

impl Hnn for Doubling {
    type Base = Cyclic;

    fn base(&self) -> &Cyclic {
        &self.0
    }

    fn edge_generators(&self) -> Result<Vec<(Word, Word)>> {
        Ok(vec![(Word::from([(0, 4)]), Word::from([(usize::from(self.1 == EdgeFlaw::BadIndex) * 7, 8)]))])
    }

    fn cross(&self, sign: Sign, g: &mut CyclicElement) -> Result<Option<CyclicElement>> {
        let step = if self.1 == EdgeFlaw::LetsHalvesCross { 2 } else { 4 };
        let (from, to) = if sign == Sign::Plus { (step, 2 * step) } else { (2 * step, step) };
        let gives_up = self.1 == EdgeFlaw::GivesUpBeyondWords && g.exponent().to_i64().is_none();
        let crosses = g.exponent() % from == 0.into() && !gives_up;
        crosses.then(|| self.0.element(g.exponent() / from * to)).transpose()
    }

    fn cross_run(
        &self,
        sign: Sign,
        g: &mut CyclicElement,
        most: &Integer,
    ) -> Result<Option<(Integer, CyclicElement)>> {
        if sign == Sign::Minus || (g.exponent() % 4 != 0.into() && self.1 != EdgeFlaw::RunsThroughAnything) {
            return Ok(None);
        }
        let shift = usize::try_from(most)? + usize::from(self.1 == EdgeFlaw::RunsOneTooFar);
        Ok(Some((most.clone(), self.0.element(g.exponent() << shift)?)))
    }
}

impl HnnCosets for Doubling {
    fn representative(&self, sign: Sign, g: &CyclicElement) -> Result<CyclicElement> {
        let index = if sign == Sign::Plus { 4 } else { 8 };
        self.0.element((g.exponent() % index + index) % index)
    }
}

#[test]
fn subtle_flaws_of_an_edge_are_caught_on_every_seed() {
    for seed in 0..5 {
        let mut laws = Laws::default();
        laws.seed = seed;
        let check = |flaw| laws.check_hnn_cosets(Doubling(Cyclic::new(0, Circuit::default()), flaw));
        assert_eq!(check(EdgeFlaw::None), Ok(()));
        assert_breaks(
            check(EdgeFlaw::GivesUpBeyondWords),
            "large powers",
            "but got None (in the direction of `Sign::Plus`)",
        );
        assert_breaks(check(EdgeFlaw::LetsHalvesCross), "only the edge subgroup", "expected None");
        assert_breaks(
            check(EdgeFlaw::RunsOneTooFar),
            "crossing a run",
            "after 1 of at most 1 crossings, expected",
        );
        assert_breaks(check(EdgeFlaw::RunsThroughAnything), "crossing a run", "expected None");
        assert_breaks(
            check(EdgeFlaw::BadIndex),
            "own generators",
            "the second word of edge generator 0 uses the index 7",
        );
    }
}

/// Z on machine integers that overflow, extended so that the even numbers cross. Only the multiples
/// of `stated` are said to.
struct Machine {
    stated: i64,
}

impl Group for Machine {
    type Element = i64;

    fn generators(&self) -> Vec<String> {
        vec!["a".into()]
    }

    fn generator(&self, _: usize) -> Result<i64> {
        Ok(1)
    }

    fn identity(&self) -> i64 {
        0
    }

    fn multiply(&self, g: &mut i64, h: i64) -> Result<()> {
        *g += h;
        Ok(())
    }

    fn invert(&self, g: &mut i64) -> Result<()> {
        *g = -*g;
        Ok(())
    }

    fn is_identity(&self, g: &i64) -> Result<bool> {
        Ok(*g == 0)
    }
}

impl Spell for Machine {
    fn spell(&self, g: &i64, out: &mut Syllables) -> Result<()> {
        out(0, (*g).into())
    }
}

impl NormalForms for Machine {}

impl Hnn for Machine {
    type Base = Self;

    fn base(&self) -> &Self {
        self
    }

    fn edge_generators(&self) -> Result<Vec<(Word, Word)>> {
        Ok(vec![(Word::from([(0, self.stated)]), Word::from([(0, self.stated)]))])
    }

    fn cross(&self, _: Sign, g: &mut i64) -> Result<Option<i64>> {
        Ok((*g % 2 == 0).then_some(*g))
    }
}

impl HnnCosets for Machine {
    fn representative(&self, _: Sign, g: &i64) -> Result<i64> {
        Ok(g.rem_euclid(self.stated))
    }
}

#[test]
fn representatives_show_that_too_much_crosses_and_machine_integers_are_no_fault() {
    assert_eq!(Laws::default().check_hnn_cosets(Machine { stated: 2 }), Ok(()));
    assert_breaks(
        Laws::default().check_hnn_cosets(Machine { stated: 6 }),
        "only what the identity",
        "expected 0, but got 2",
    );
}
