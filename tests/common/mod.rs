//! What the tests share.
#![allow(dead_code, reason = "each test file uses some of these")]

use britton::{AnyGroup, Budget, Circuit, Group, Parse, Word};
use quickcheck::{Gen, QuickCheck, Testable};
use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

/// The size of a slow test: the second number if `BRITTON_THOROUGH` is set, as it is in `.ci/run`.
pub fn cases(quick: usize, thorough: usize) -> usize {
    if std::env::var_os("BRITTON_THOROUGH").is_some() { thorough } else { quick }
}

/// Runs a property on seeded cases. They are the same in every run, but quickcheck may draw others in
/// another version or on another target. So a failure is known by the arguments that it prints.
pub fn check(cases: u64, size: usize, property: impl Testable) {
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(size, 2024))
        .tests(cases)
        .max_tests(cases)
        .quickcheck(property);
}

/// Circuits in even and odd bases, with no, few and all inline digits.
pub fn circuit(choice: u8) -> Circuit {
    const SETTINGS: [(u64, u32); 12] = [
        (2, 63),
        (2, 0),
        (2, 3),
        (2, 5),
        (3, 63),
        (3, 0),
        (3, 2),
        (4, 0),
        (4, 63),
        (6, 1),
        (10, 63),
        (1 << 60, 63),
    ];
    let (base, digits) = SETTINGS[usize::from(choice) % SETTINGS.len()];
    Circuit::with_inline_digits(base, &Budget::default(), digits).unwrap()
}

pub fn group(text: &str) -> AnyGroup {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

#[track_caller]
pub fn trivial(group: &impl Group, text: &str) -> bool {
    group.is_identity(&group.parse(text).unwrap()).unwrap()
}

pub fn word_is_trivial(group: &impl Group, word: &Word) -> bool {
    group.is_identity(&group.evaluate(word).unwrap()).unwrap()
}

/// A seeded source of small choices. A seed gives the same choices in every build and on every machine.
pub struct Random(SplitMix64);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(SplitMix64::seed_from_u64(seed))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.0.next_u64() % bound as u64) as usize
    }

    pub fn sign(&mut self) -> i64 {
        [1, -1][self.below(2)]
    }

    pub fn pick<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.below(items.len())]
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).for_each(|place| items.swap(place, self.below(place + 1)));
    }

    pub fn letters(&mut self, generators: usize, length: usize) -> Vec<(usize, i64)> {
        (0..length).map(|_| (self.below(generators), self.sign())).collect()
    }

    /// Inserts so many relators, each rotated and perhaps inverted, at random places.
    pub fn insert_relators(&mut self, word: &mut Vec<(usize, i64)>, relators: &[Word], count: usize) {
        for _ in 0..if relators.is_empty() { 0 } else { count } {
            let relator = self.pick(relators);
            let mut relator = letters(&if self.sign() < 0 { relator.inverse() } else { relator.clone() });
            let turn = self.below(relator.len().max(1));
            relator.rotate_left(turn);
            let place = self.below(word.len() + 1);
            word.splice(place..place, relator);
        }
    }
}

/// A word with small exponents, letter by letter.
pub fn letters(word: &Word) -> Vec<(usize, i64)> {
    let spell = |(generator, exponent): &(usize, britton::Integer)| {
        let exponent = i64::try_from(exponent).unwrap();
        std::iter::repeat_n((*generator, exponent.signum()), exponent.unsigned_abs() as usize)
    };
    word.syllables().iter().flat_map(spell).collect()
}

/// The Wirtinger presentation of the closure of a braid, whose letter ±i crosses the strands i and i + 1.
pub fn closed_braid(braid: &[i32]) -> (usize, Vec<Word>) {
    let strands = braid.iter().map(|letter| letter.unsigned_abs() as usize + 1).max().unwrap_or(1);
    let (mut arcs, mut crossings): (Vec<usize>, _) = ((0..strands).collect(), Vec::new());
    for (new, &letter) in (strands..).zip(braid) {
        let left = letter.unsigned_abs() as usize - 1;
        let (over, under) = if letter > 0 { (left, left + 1) } else { (left + 1, left) };
        let sign = i64::from(letter.signum());
        crossings.push([(arcs[over], sign), (arcs[under], 1), (arcs[over], -sign), (new, -1)]);
        (arcs[over], arcs[under]) = (new, arcs[over]);
    }
    // The arcs at the bottom are those at the top, and the others close ranks.
    let number = |arc: usize| match arcs.iter().position(|&last| last == arc) {
        Some(strand) => strand,
        None => arc - arcs.iter().filter(|&&last| last < arc).count(),
    };
    (
        braid.len(),
        crossings
            .iter()
            .map(|crossing| crossing.iter().map(|&(arc, n)| (number(arc), n)).collect())
            .collect(),
    )
}

/// Every kind of group that a name or a presentation can give.
pub const GROUPS: [&str; 61] = [
    "bs(1,2)",
    "bs(1,3)",
    "bs(1,10)",
    "bs(2,3)",
    "bs(2,-2)",
    "bs(-3,1)",
    "bs(1,1)",
    "baumslag",
    "baumslag(1,3)",
    "baumslag(1,4)",
    "higman",
    "higman(3)",
    "higman(5,3)",
    "higman(9)",
    "free(3)",
    "cyclic(0)",
    "cyclic(1)",
    "cyclic(6)",
    "torus(2,3)",
    "torus(4,-6)",
    "sl2z",
    "surface(1)",
    "surface(2)",
    "surface(4)",
    "<x, y | Y x y x Y X y = x^2>",
    "<a, b | a^2, b^3>",
    "<a, t, z, w | t a T = a^2, z^2>",
    "<a, t, b, s | t a T = a^2, S b s = b^3>",
    "<x, y, z, s, r | x^2 = y^3, y^2 = z^-5, s x^4 S = z^6, r y R = y^2>",
    "<x, y, s, r | x^6, y^9, s x^2 S = y^6, r x R = x^5>",
    "<x, y, s | s x^2 S = y^3>",
    "bs(2,4)",
    "bs(6,-3)",
    "psl2z",
    "baumslag(2,4)",
    "baumslag(6,-2)",
    "baumslag(1,-2)",
    "baumslag(2,1)",
    "baumslag(2,3)",
    "baumslag(2,-2)",
    "<x, y | x y x = y x y>",
    "<a, b | a^2, b^3, (a b)^5>",
    "<x, y, z | [x, y], [x, z], [y, z], (x y)^6>",
    "<a, b, c | a^2, b^2, c^2, (a b)^3, (b c)^3>",
    "<x, y, s | x^3, y^3, (x y)^2, s x S = y>",
    "<a, b, t | [a, b], t a^2 B T = a^2 b, t a b^2 T = A b^2>",
    "<a, b, t | t a T = a b, t b T = b a>",
    "<a, b, c, d | a^2 = c^2, b^2 = d^2, a b = c d>",
    "<a, b, c | b a B = a^2, c b C = b^2>",
    "<a, b | a^4, a^2 = b^3>",
    "<a, b | aaabABBAb>",
    "<a, b | (a b A b^2)^2>",
    "<a, b | a^2 b^2 A b^2 a^3 B^3 a^2 b>",
    "<a, b, c | a b c A B^2 C a c>",
    "<a, b | b^2 a B^2 a b^2 A B^2 = a^2>",
    "<a, b, c, t | t a T = b a, t b T = a b a, t c T = c a>",
    "<a, b, c | aCabbbcc, aaCCbcb>",
    "<a, b, c, d | a^2, b^3, [a, c], [a, d], [b, c], [b, d]>",
    "<a, b, c, d, e, f | [a, b] = d, [b, c] = e, [a, e] = f, [d, c] = f, [a, c], [a, d], [a, f], [b, d], [b, e], [b, f], [c, e], [c, f], [d, e], [d, f], [e, f]>",
    "<a, b | a^3, b^3, (a B)^3>",
    "<a, b | a^3, b^4, (a b)^4>",
];
