//! The short ways: a vertex group with a logarithm, equations in text, and elements as text.

use britton::groups::Cyclic;
use britton::laws::Laws;
use britton::{
    AnyGroup, Circuit, Error, Group, HnnExtension, Order, Parse, Result, Spell, Subgroup, WithSubgroups, Word,
};

use crate::common::{Random, group, word_is_trivial};

/// The integers modulo 12, with nothing but the required methods.
#[derive(Clone, Debug)]
struct Clock;

impl Group for Clock {
    type Element = u8;

    fn generators(&self) -> Vec<String> {
        vec!["h".into()]
    }

    fn generator(&self, index: usize) -> Result<u8> {
        if index == 0 { Ok(1) } else { Err(Error::UnknownGenerator(index)) }
    }

    fn identity(&self) -> u8 {
        0
    }

    fn multiply(&self, g: &mut u8, h: u8) -> Result<()> {
        *g = (*g + h) % 12;
        Ok(())
    }

    fn invert(&self, g: &mut u8) -> Result<()> {
        *g = (12 - *g) % 12;
        Ok(())
    }

    fn is_identity(&self, g: &u8) -> Result<bool> {
        Ok(*g == 0)
    }
}

fn powers(u: u8, order: u8) -> Subgroup<u8> {
    let logarithm = move |&g: &u8| Ok((0..order).find(|n| n * u % 12 == g).map(Into::into));
    Subgroup::from_logarithm(u, Order::Finite(order.into()), logarithm)
}

fn clock() -> WithSubgroups<Clock> {
    WithSubgroups::new(Clock, [powers(3, 4), powers(9, 4), powers(4, 3)])
}

#[test]
fn a_vertex_with_logarithms_answers_as_a_built_in_one() {
    let own = HnnExtension::along(clock(), "s", [("h^3", "h^9")]).unwrap();
    let built_in = group("<h, s | h^12, s h^3 S = h^9>");
    let (relators, mut random, mut trivial) = (built_in.relators().unwrap(), Random::new(1), 0);
    for length in (0..300).map(|case| case % 4) {
        let mut letters = random.letters(2, length);
        random.insert_relators(&mut letters, &relators, 3);
        let word = Word::new(letters);
        assert_eq!(word_is_trivial(&own, &word), word_is_trivial(&built_in, &word), "{word:?}");
        trivial += usize::from(word_is_trivial(&own, &word));
    }
    assert!((50..250).contains(&trivial));
    assert!(own.holds("s^1001 h^3 = h^9 s^1001").unwrap());

    // What needs words or representatives has no method, and is never answered wrongly.
    let [g, h] = ["s h", "h s"].map(|text| own.parse(text).unwrap());
    assert!(own.display(&g).unwrap_err().is_no_method());
    assert!(own.conjugator(&g, &h).map_or_else(|error| error.is_no_method(), |c| c.is_some()));
    assert!(powers(3, 4).representative(&1).unwrap_err().is_no_method());
}

#[test]
fn edges_at_such_a_vertex_are_checked() {
    let refusal = |u, v| HnnExtension::along(clock(), "s", [(u, v)]).unwrap_err();
    assert!(matches!(refusal("h^3", "h^4"), Error::NotIsomorphism(_)));
    assert!(refusal("h^2", "h^2").is_no_method());

    assert_eq!(Laws::default().check_subgroup(&clock(), &["h^9"]), Ok(()));
    let wrong_order =
        Subgroup::from_logarithm(3, Order::Infinite, |&g| Ok((g % 3 == 0).then(|| (g / 3).into())));
    let violation = Laws::default().check_subgroup(&WithSubgroups::new(Clock, [wrong_order]), &["h^3"]);
    assert_eq!(violation.unwrap_err().law, "no relator of a subgroup is missing");
}

#[test]
fn equations_in_text_hold_or_fail() {
    let cyclic = Cyclic::new(6, Circuit::default());
    for (text, holds) in
        [("a^6", true), ("a", false), ("w := a^2; w^4 = w = a^8", true), ("a = a^7 = 1", false)]
    {
        assert_eq!(cyclic.holds(text), Ok(holds), "{text}");
    }
    assert!(cyclic.holds("a = b").is_err() && cyclic.holds("a = a; a = 1").is_err());
}

#[test]
fn a_displayed_element_reads_back() {
    let cases = [("baumslag(1,3)", "b a^tower(9) t"), ("<a, b | aaabABBAb>", "(a b)^16 a (a b)^-16")];
    for (name, text) in cases {
        let group: AnyGroup = group(name);
        let shown = group.display(&group.parse(text).unwrap()).unwrap();
        assert!(shown.len() < 100_000 && group.holds(&format!("{shown} = {text}")).unwrap(), "{name}");
    }
}
