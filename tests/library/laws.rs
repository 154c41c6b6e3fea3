//! Every built-in group passes the law kit, and the kit catches each broken one.

use britton::groups::{
    Baumslag, BaumslagSolitar, Cyclic, CyclicAmalgam, CyclicElement, Free, Higman, Semidirect, Triple,
};
use britton::laws::{Laws, Violation};
use britton::{
    AmalgamatedProduct, AnyElement, AnyGroup, BigIntegers, Budget, Circuit, Error, FreeProduct, Group, Hnn,
    HnnCosets, Integer, Limit, Membership, NormalForms, Order, Result, Sign, Spell, Subgroup, Subgroups,
    Syllables, ToWord, Word,
};
use num_traits::ToPrimitive;

use crate::common::{GROUPS, cases, circuit, group};

#[test]
fn every_named_or_presented_group_obeys_the_laws() {
    let mut laws = Laws::default();
    laws.cases = cases(25, laws.cases);
    for name in GROUPS.into_iter().chain(["free(0)", "surface(0)"]) {
        laws.check_normal_forms(&group(name)).unwrap_or_else(|violation| panic!("{name}: {violation}"));
    }
}

#[test]
fn every_public_definition_obeys_the_laws() -> std::result::Result<(), Box<dyn std::error::Error>> {
    let (laws, binary) = (Laws::default(), Circuit::default);
    for circuit in (0..11).step_by(cases(5, 1)).map(circuit) {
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
        "expected 1, but got a^2",
    );
}

/// The laws that a check leaves out, one on each line.
fn unchecked(check: impl FnOnce(Laws) -> std::result::Result<(), Violation>) -> String {
    let mut laws = Laws::default();
    laws.strict = true;
    let violation = check(laws).expect_err("every law was checked");
    assert_eq!(violation.law, "every law can be checked", "{violation}");
    violation.counterexample
}

#[test]
fn what_cannot_be_checked_is_named() {
    // For all that this group tells, it might be a large finite one that a^6 generates.
    assert_eq!(Laws::default().check_hnn(Machine { stated: 6 }), Ok(()));
    let notes = unchecked(|laws| laws.check_hnn(Machine { stated: 6 }));
    for note in [
        "\"only the edge subgroup crosses\" was checked only in part: a^",
        "\"every relator is trivial\" was not checked",
        "\"towers in the edge subgroup cross\" was not checked",
    ] {
        assert!(notes.contains(note), "{notes}");
    }
    let notes = unchecked(|laws| laws.check_hnn(Machine { stated: 2 }));
    assert!(!notes.contains("only the edge subgroup"), "{notes}");

    let mut strict = Laws::default();
    strict.strict = true;
    assert_eq!(strict.check_subgroup(&Cyclic::new(12, Circuit::default()), &["a^3"]), Ok(()));
}

#[test]
fn a_counterexample_is_in_words_and_has_a_legend() {
    let violation = Laws::default().check_hnn(edge(|sign, g| right_crossing(sign, g).map(|image| -image)));
    assert_eq!(
        violation.unwrap_err().counterexample,
        "c = a^20; expected a^3, but got a^-3 (in the direction of `Sign::Plus`). Here c is a product of the \
         subgroup's generators."
    );
    assert_breaks(
        Laws::default().check_group(&Clock(Flaw::NoInverse)),
        "inverse",
        "g is any element of the group",
    );
}

/// What a group of the user's own tells about itself, beyond the required methods.
#[derive(Clone, Copy, PartialEq)]
enum Tells {
    Nothing,
    Relators,
    Orders,
}

/// A built-in group, as the kit would see it if a user had written it. The stable letter is said to commute
/// with `stated`, and does commute with `actual`.
struct Own {
    group: AnyGroup,
    tells: Tells,
    stated: Vec<Word>,
    actual: Subgroup<AnyElement>,
}

fn own(name: &str, tells: Tells, stated: &[&str], actual: &[&str]) -> Own {
    let group = group(name);
    let read = |text: &&str| text.to_word(&group.generators(), group.circuit()).unwrap();
    Own {
        tells,
        stated: stated.iter().map(read).collect(),
        actual: group.subgroup_of(actual).unwrap(),
        group,
    }
}

impl Group for Own {
    type Element = AnyElement;

    fn generators(&self) -> Vec<String> {
        self.group.generators()
    }

    fn relators(&self) -> Result<Vec<Word>> {
        if self.tells == Tells::Relators {
            self.group.relators()
        } else {
            Err(Error::NoMethod("untold".into()))
        }
    }

    fn generator(&self, index: usize) -> Result<AnyElement> {
        self.group.generator(index)
    }

    fn identity(&self) -> AnyElement {
        self.group.identity()
    }

    fn multiply(&self, g: &mut AnyElement, h: AnyElement) -> Result<()> {
        self.group.multiply(g, h)
    }

    fn invert(&self, g: &mut AnyElement) -> Result<()> {
        self.group.invert(g)
    }

    fn is_identity(&self, g: &AnyElement) -> Result<bool> {
        self.group.is_identity(g)
    }

    fn order_of(&self, g: &AnyElement) -> Result<Order> {
        if self.tells == Tells::Orders {
            self.group.order_of(g)
        } else {
            Err(Error::NoMethod("untold".into()))
        }
    }
}

impl Hnn for Own {
    type Base = Self;

    fn base(&self) -> &Self {
        self
    }

    fn edge_generators(&self) -> Result<Vec<(Word, Word)>> {
        Ok(self.stated.iter().map(|u| (u.clone(), u.clone())).collect())
    }

    fn cross(&self, _: Sign, g: &mut AnyElement) -> Result<Option<AnyElement>> {
        Ok(self.actual.contains(g)?.then(|| g.clone()))
    }
}

#[test]
fn a_subgroup_that_is_too_large_is_caught_over_a_group_of_ones_own() {
    let mut laws = Laws::default();
    (laws.cases, laws.size) = (30, 4);
    for (name, tells, stated, actual) in [
        // The stated subgroup is finite.
        ("<a, b | a^4, b^2, (a b)^3>", Tells::Nothing, &["a^2"][..], &["a"][..]),
        // Something crosses that does not commute with it.
        ("free(2)", Tells::Nothing, &["x1"], &["x1", "x2^2"]),
        // A root of its generator crosses.
        ("free(1)", Tells::Orders, &["x1^6"], &["x1^2"]),
        // The abelianisation shows it, and then only the group itself.
        ("free(1)", Tells::Relators, &["x1^6"], &["x1^2"]),
        ("bs(1,2)", Tells::Relators, &["a^3"], &["a"]),
    ] {
        assert_eq!(laws.check_hnn(own(name, tells, stated, stated)), Ok(()), "{name}");
        assert_breaks(
            laws.check_hnn(own(name, tells, stated, actual)),
            "only the edge subgroup",
            "expected None",
        );
    }
}

#[test]
fn a_group_without_relators_to_state_breaks_no_law() {
    let notes = unchecked(|laws| laws.check_group(&own("cyclic(6)", Tells::Nothing, &[], &["a"])));
    assert!(notes.contains("\"every relator is trivial\" was not checked: untold"), "{notes}");
}

/// What becomes of the quotient of two integers, or of the reason that there is none.
type Quotient = fn(&Circuit, &Integer, i64) -> Result<Option<Integer>>;

fn right_quotient(circuit: &Circuit, n: &Integer, m: i64) -> Result<Option<Integer>> {
    match circuit.divide(n, &m.into()) {
        Err(Error::Inexact) => Ok(None),
        quotient => quotient.map(Some),
    }
}

/// The extension of BS(1,2) in which the stable letter commutes with t³.
struct Cubes(Semidirect, Quotient);

impl Hnn for Cubes {
    type Base = Semidirect;

    fn base(&self) -> &Semidirect {
        &self.0
    }

    fn edge_generators(&self) -> Result<Vec<(Word, Word)>> {
        Ok(vec![(Word::from([(1, 3)]), Word::from([(1, 3)]))])
    }

    fn cross(&self, _: Sign, g: &mut Triple) -> Result<Option<Triple>> {
        let Some(n) = self.0.take_t_power(&mut g.clone())? else { return Ok(None) };
        Ok((self.1)(self.0.circuit(), &n, 3)?.map(|_| g.clone()))
    }
}

#[test]
fn a_limit_that_is_turned_into_none_is_caught_on_towers() {
    let check = |quotient| Laws::default().check_hnn(Cubes(Semidirect::new(Circuit::default()), quotient));
    assert_eq!(check(right_quotient), Ok(()));
    assert_breaks(check(|circuit, n, m| Ok(circuit.divide(n, &m.into()).ok())), "towers", "t^(tower(9) - 1)");
    assert_breaks(
        check(|circuit, n, m| circuit.to_bigint(n).map_or(Ok(None), |_| right_quotient(circuit, n, m))),
        "towers",
        "(t^3)^tower(9) lies in the subgroup",
    );
}

#[derive(Clone, Copy, PartialEq)]
enum SubgroupFlaw {
    None,
    LeavesOut(usize),
    StatesNoRelators,
    HidesLimits,
}

/// A built-in group whose subgroups have a flaw.
struct WithSubgroups(AnyGroup, SubgroupFlaw, Vec<Word>);

/// A subgroup that has a flaw, and these relators.
struct Flawed(Subgroup<AnyElement>, SubgroupFlaw, Vec<Word>);

impl Membership<AnyElement> for Flawed {
    fn express(&self, g: &AnyElement) -> Result<Option<Word>> {
        let word = self.0.express(g);
        if self.1 == SubgroupFlaw::HidesLimits { word.or(Ok(None)) } else { word }
    }

    fn relators(&self) -> Result<Vec<Word>> {
        let mut relators = self.2.clone();
        match self.1 {
            SubgroupFlaw::StatesNoRelators => return Err(Error::NoMethod("untold".into())),
            SubgroupFlaw::LeavesOut(index) => drop(relators.remove(index)),
            _ => {}
        }
        Ok(relators)
    }

    fn representative(&self, g: &AnyElement) -> Result<AnyElement> {
        self.0.representative(g)
    }
}

impl Group for WithSubgroups {
    type Element = AnyElement;

    fn generators(&self) -> Vec<String> {
        self.0.generators()
    }

    fn circuit(&self) -> &Circuit {
        self.0.circuit()
    }

    fn generator(&self, index: usize) -> Result<AnyElement> {
        self.0.generator(index)
    }

    fn identity(&self) -> AnyElement {
        self.0.identity()
    }

    fn multiply(&self, g: &mut AnyElement, h: AnyElement) -> Result<()> {
        self.0.multiply(g, h)
    }

    fn invert(&self, g: &mut AnyElement) -> Result<()> {
        self.0.invert(g)
    }

    fn is_identity(&self, g: &AnyElement) -> Result<bool> {
        self.0.is_identity(g)
    }

    fn power(&self, g: AnyElement, exponent: &Integer) -> Result<AnyElement> {
        self.0.power(g, exponent)
    }
}

impl Spell for WithSubgroups {
    fn spell(&self, g: &AnyElement, out: &mut Syllables) -> Result<()> {
        self.0.spell(g, out)
    }
}

impl NormalForms for WithSubgroups {}

impl Subgroups for WithSubgroups {
    fn subgroup(&self, generators: &[AnyElement]) -> Result<Subgroup<AnyElement>> {
        Ok(Subgroup::new(generators.to_vec(), Flawed(self.0.subgroup(generators)?, self.1, self.2.clone())))
    }
}

#[test]
fn a_missing_relator_of_a_subgroup_is_caught() {
    // The commutator that the last two leave out is not seen in the abelianisation.
    for (text, index, relation) in [
        ("<a | a^2>", 0, "h1^2 is trivial"),
        ("<a, b | a^2, b^3, (a b)^2>", 0, "h1^2 is trivial"),
        ("<a, b | a^2, b^3, a b A B>", 2, "for the generators h1 = a, h2 = b"),
        ("<a, b | a b A B>", 0, "does not follow from the relators"),
    ] {
        let whole = group(text);
        let (generators, relators) = (whole.generators(), whole.relators().unwrap());
        let check = |laws: Laws, flaw| {
            laws.check_subgroup(&WithSubgroups(whole.clone(), flaw, relators.clone()), &generators)
        };
        assert_eq!(check(Laws::default(), SubgroupFlaw::None), Ok(()), "{text}");
        assert_breaks(check(Laws::default(), SubgroupFlaw::LeavesOut(index)), "is missing", relation);
        let notes = unchecked(|laws| check(laws, SubgroupFlaw::StatesNoRelators));
        assert!(notes.contains("\"no relator of a subgroup is missing\" was not checked: untold"), "{notes}");
    }
}

#[test]
fn a_subgroup_that_hides_a_limit_is_caught() {
    let check =
        |flaw| Laws::default().check_subgroup(&WithSubgroups(group("free(1)"), flaw, vec![]), &["x1^3"]);
    assert_eq!(check(SubgroupFlaw::None), Ok(()));
    assert_breaks(check(SubgroupFlaw::HidesLimits), "towers", "x1^(tower(9) - 1) lies in the subgroup");
}

#[test]
fn the_halves_of_higmans_groups_obey_the_laws() {
    let mut laws = Laws::default();
    laws.cases = cases(20, 300);
    for (f, q) in [(4, 2), (4, 3), (5, 2), (7, 4)] {
        let group = Higman::new(f, Circuit::new(q, &Budget::default()).unwrap()).unwrap();
        laws.check_amalgam_cosets(group.__halves()).unwrap();
    }
}
