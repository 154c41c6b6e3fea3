//! Random words and circuits, which shrink.

use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{Signed, ToPrimitive, Zero};
use quickcheck::{Arbitrary, Gen};

use crate::{Circuit, Error, Integer, Result, Word};

fn below(random: &mut Gen, bound: usize) -> usize {
    // Arbitrary integers favour their extremes, so take the bits from elsewhere.
    let digits: [usize; 16] = std::array::from_fn(|digit| digit);
    (0..5).fold(0, |value, _| value * 16 + random.choose(&digits).unwrap_or(&0)) % bound.max(1)
}

/// A word of fewer than `size` syllables, from a source of numbers below a positive bound.
pub(super) fn random_word(size: usize, mut below: impl FnMut(usize) -> usize) -> Word {
    const EXPONENTS: [i64; 10] = [1, -1, 1, -1, 1, -1, 2, -2, 3, -3];
    let (first, spread, length) = (below(1 << 16), 2 + below(8), below(size));
    (0..length).map(|_| (first + below(spread), EXPONENTS[below(EXPONENTS.len())])).collect()
}

/// Up to `size` syllables with small exponents, on a few generators at a time. Their indices are
/// arbitrary: use [`Word::over`] to bring them into a group's range.
impl Arbitrary for Word {
    fn arbitrary(random: &mut Gen) -> Self {
        let size = random.size();
        random_word(size, |bound| below(random, bound))
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let small =
            |(generator, exponent): &(usize, Integer)| (*generator, exponent.to_i32().unwrap_or(i32::MAX));
        let syllables: Vec<(usize, i32)> = self.syllables().iter().map(small).collect();
        let measure = |word: &Word| {
            let sum = |part: fn(&(usize, Integer)) -> u128| word.syllables().iter().map(part).sum::<u128>();
            let letters = sum(|syllable| syllable.1.to_i32().unwrap_or(i32::MAX).unsigned_abs().into());
            (letters, sum(|syllable| 2 * syllable.0 as u128 + u128::from(syllable.1.sign().is_lt())))
        };
        let own = measure(self);
        Box::new(syllables.shrink().map(Word::from_iter).filter(move |word| measure(word) < own))
    }
}

impl Word {
    /// The word with each generator's index taken modulo `generators`, or empty if that is 0.
    #[must_use]
    pub fn over(&self, generators: usize) -> Self {
        self.syllables()
            .iter()
            .filter_map(|(x, exponent)| Some((x.checked_rem(generators)?, exponent.clone())))
            .collect()
    }
}

/// A random sequence of operations on integers, each on the results of earlier ones.
///
/// ```
/// use britton::Circuit;
/// use britton::laws::Recipe;
///
/// fn agrees_with_big_integers(recipe: Recipe) -> bool {
///     let circuit = Circuit::default();
///     let values = recipe.build(&circuit).unwrap();
///     let mut pairs = values.iter().zip(recipe.big_values(2));
///     pairs.all(|(value, big)| big.is_none_or(|big| circuit.to_bigint(value) == Ok(big)))
/// }
/// let seeded = quickcheck::Gen::from_size_and_seed(30, 1);
/// quickcheck::QuickCheck::new().rng(seeded).quickcheck(agrees_with_big_integers as fn(Recipe) -> bool);
/// ```
#[derive(Clone, Debug)]
pub struct Recipe(Vec<Instruction>);

/// An operand counts back from the latest result, and is 1 where there is none.
#[derive(Clone, Copy, Debug)]
enum Instruction {
    Constant(i64),
    Tower(u8),
    Add(u8, u8),
    Subtract(u8, u8),
    Negate(u8),
    /// x · q^|y|.
    Shift(u8, u8),
    /// x / q^|y| if that is exact, and else x.
    Unshift(u8, u8),
}

impl Arbitrary for Instruction {
    fn arbitrary(random: &mut Gen) -> Self {
        let reach = [2, 4, 16][below(random, 3)];
        let (x, y) = (below(random, reach) as u8, below(random, reach) as u8);
        match below(random, 16) {
            0..3 => Self::Constant(below(random, 9) as i64 - 4),
            3 => Self::Constant(below(random, 141) as i64 - 70),
            4 => Self::Constant(i64::arbitrary(random) >> below(random, 3)),
            5 => Self::Tower(below(random, 9) as u8),
            6..9 => Self::Add(x, y),
            9..11 => Self::Subtract(x, y),
            11 => Self::Negate(x),
            12..15 => Self::Shift(x, y),
            _ => Self::Unshift(x, y),
        }
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        match *self {
            Self::Constant(value) => Box::new(value.shrink().map(Self::Constant)),
            Self::Tower(height) => Box::new(height.shrink().map(Self::Tower)),
            _ => quickcheck::single_shrinker(Self::Constant(1)),
        }
    }
}

impl Arbitrary for Recipe {
    fn arbitrary(random: &mut Gen) -> Self {
        Self(Vec::arbitrary(random))
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        Box::new(self.0.shrink().map(Self))
    }
}

fn operand<T: Clone>(results: &[T], back: u8, one: T) -> T {
    results.iter().rev().nth(back.into()).cloned().unwrap_or(one)
}

impl Recipe {
    /// The result of each operation, in this circuit.
    ///
    /// # Errors
    /// A limit.
    pub fn build(&self, circuit: &Circuit) -> Result<Vec<Integer>> {
        let mut results = Vec::new();
        for &instruction in &self.0 {
            let get = |back| operand(&results, back, Integer::from(1));
            let size =
                |back| if get(back).sign().is_lt() { circuit.negate(&get(back)) } else { Ok(get(back)) };
            results.push(match instruction {
                Instruction::Constant(value) => value.into(),
                Instruction::Tower(height) => circuit.tower(height.into())?,
                Instruction::Add(x, y) => circuit.add(&get(x), &get(y))?,
                Instruction::Subtract(x, y) => circuit.subtract(&get(x), &get(y))?,
                Instruction::Negate(x) => circuit.negate(&get(x))?,
                Instruction::Shift(x, y) => circuit.shift_left(&get(x), &size(y)?)?,
                Instruction::Unshift(x, y) => match circuit.shift_right(&get(x), &size(y)?) {
                    Err(Error::Inexact) => get(x),
                    quotient => quotient?,
                },
            });
        }
        Ok(results)
    }

    /// The same results on big integers in this base, or `None` from an exponent above 2000 on.
    pub fn big_values(&self, base: u64) -> Vec<Option<BigInt>> {
        let power =
            |exponent: BigInt| Some(BigInt::from(base).pow(exponent.abs().to_u32().filter(|&n| n <= 2000)?));
        let mut results: Vec<Option<BigInt>> = Vec::new();
        for &instruction in &self.0 {
            let get = |back| operand(&results, back, Some(1.into()));
            let result = || match instruction {
                Instruction::Constant(value) => Some(value.into()),
                Instruction::Tower(height) => (0..height).try_fold(1.into(), |tower, _| power(tower)),
                Instruction::Add(x, y) => Some(get(x)? + get(y)?),
                Instruction::Subtract(x, y) => Some(get(x)? - get(y)?),
                Instruction::Negate(x) => Some(-get(x)?),
                Instruction::Shift(x, y) => Some(get(x)? * power(get(y)?)?),
                Instruction::Unshift(x, y) => {
                    let (quotient, rest) = get(x)?.div_rem(&power(get(y)?).filter(|power| !power.is_zero())?);
                    if rest.is_zero() { Some(quotient) } else { get(x) }
                }
            };
            results.push(result());
        }
        results
    }
}
