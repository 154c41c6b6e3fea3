//! High powers of a stable letter that maps its edge subgroup into itself.
//!
//! Conjugating by sⁿ is then the n-th power of an endomorphism φ, which is found by squaring φ. That pays
//! where the images of the generators keep to a few syllables, as in an abelian group, or for an
//! automorphism like c ↦ c a² of a free group. Their exponents may grow.

use crate::limits::steps;
use crate::{Circuit, Integer, Result, Word};

/// A shorter run is crossed without doubling.
pub(super) const LONG_RUN: i64 = 128;
/// The growth of the images is judged by φ to the power 2^SQUARINGS.
const SQUARINGS: u32 = 10;
/// The steps for that, and the syllables that an image may have for each generator.
const MOST_STEPS: u64 = 4_000_000;
const MOST_SYLLABLES: usize = 16;
/// The length of a run may have so many bits.
const MOST_RUN_BITS: f64 = 4096.0;
/// An exponent that gains more bits than this from one of those powers to the next grows exponentially.
const POLYNOMIAL_BITS: u64 = 32;
/// Exponents of so many bits cost little, even if the element at hand does not need them.
const CHEAP_BITS: usize = 1 << 14;
/// About the bytes that a bit of a dense exponent takes, with the copies that a product needs.
const BIT_BYTES: usize = 128;

/// Puts the images, its second argument, in place of the generators of the subgroup in some words. It gives
/// the subgroup's own words for the results.
type Compose<'a> = &'a dyn Fn(&[Word], &[Word]) -> Result<Option<Vec<Word>>>;

/// An endomorphism φ of a subgroup, by the images of the generators.
#[derive(Clone, Debug)]
pub(super) struct Endomorphism {
    images: Vec<Word>,
    /// The images under φ to the power 2^SQUARINGS.
    far_images: Vec<Word>,
    /// The bits that the exponents gain by that power, or 0 if they grow only polynomially.
    growth: u64,
}

/// The bits of the longest exponent in some words.
fn bits(words: &[Word]) -> u64 {
    const MOST_BITS: u64 = 1 << 30;
    let size =
        |exponent: &Integer| exponent.to_short_bigint(MOST_BITS as f64).map_or(MOST_BITS, |n| n.bits());
    words.iter().flat_map(Word::syllables).map(|syllable| size(&syllable.1)).max().unwrap_or(0)
}

/// The square of a map, unless its images are long.
fn square(images: &[Word], compose: Compose) -> Result<Option<Vec<Word>>> {
    let is_short = |word: &Word| word.len() <= MOST_SYLLABLES * images.len();
    Ok(compose(images, images)?.filter(|square| square.iter().all(is_short)))
}

impl Endomorphism {
    /// The map with these images, if there are any and its powers stay short.
    pub fn new(images: &dyn Fn() -> Result<Option<Vec<Word>>>, compose: Compose) -> Result<Option<Self>> {
        let judge = || {
            let Some(images) = images()? else { return Ok(None) };
            let (mut far_images, mut gain) = (images.clone(), 0);
            for _ in 0..SQUARINGS {
                let Some(next) = square(&far_images, compose)? else { return Ok(None) };
                gain = bits(&next).saturating_sub(bits(&far_images));
                far_images = next;
            }
            Ok(Some(Self { images, far_images, growth: if gain > POLYNOMIAL_BITS { 2 * gain } else { 0 } }))
        };
        match steps::within(MOST_STEPS, judge) {
            Err(error) if error.is_too_large() => Ok(None),
            outcome => outcome.map(Option::flatten),
        }
    }

    /// The image of a word under so many applications of φ, unless doubling does not lead there.
    pub fn iterate(
        &self,
        word: Word,
        times: &Integer,
        compose: Compose,
        circuit: &Circuit,
    ) -> Result<Option<Word>> {
        let mut words = vec![word];
        let last_bits = times.as_inline().map_or(usize::MAX, |times| times as usize >> SQUARINGS);
        let last_bits = last_bits.saturating_mul(self.growth as usize);
        if last_bits > CHEAP_BITS {
            // An element that does not grow with the generators may still come back to itself.
            let Some(far) = compose(&words, &self.far_images)? else { return Ok(None) };
            if bits(&far) < bits(&words) + self.growth / 2 {
                return Ok(None);
            }
            circuit.budget().admit(last_bits.saturating_mul(BIT_BYTES))?;
        }
        let Some(times) = times.to_short_bigint(MOST_RUN_BITS) else { return Ok(None) };
        let mut power = self.images.clone();
        for bit in 0..times.bits() {
            if bit > 0 {
                let Some(next) = square(&power, compose)? else { return Ok(None) };
                power = next;
            }
            if times.bit(bit) {
                let Some(next) = compose(&words, &power)? else { return Ok(None) };
                words = next;
            }
        }
        Ok(words.pop())
    }
}
