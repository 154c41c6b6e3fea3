//! Spheres and balls, for the methods of `britton.Group`.

use super::lists::{OBJECT_BYTES, generator_names, make_room};
use crate::{AnyElement, AnyGroup, Group, Growth, Result, Spell, Spheres, Word};

fn start<'a>(group: &'a AnyGroup, generators: Option<&[AnyElement]>) -> Result<Spheres<'a, AnyGroup>> {
    let Some(generators) = generators else { return Spheres::new(group) };
    let words: Vec<Word> = generators.iter().map(|g| group.word(g)).collect::<Result<_>>()?;
    Spheres::with_generators(group, &words)
}

fn grow(spheres: &mut Growth<AnyGroup>) -> Result<usize> {
    /// Below this size a sphere is not worth asking the system for the number of cores.
    const LARGE: usize = 4096;
    if spheres.size() < LARGE {
        return spheres.grow();
    }
    spheres.grow_on_threads(std::thread::available_parallelism().map_or(1, usize::from), |_| {})
}

pub fn sizes(group: &AnyGroup, generators: Option<&[AnyElement]>, radius: usize) -> Result<Vec<usize>> {
    make_room(group, radius.saturating_mul(2 * size_of::<usize>()))?;
    let (mut spheres, mut sizes) = (start(group, generators)?.into_growth()?, vec![1]);
    for _ in 0..radius {
        sizes.push(grow(&mut spheres)?);
    }
    Ok(sizes)
}

pub fn words(group: &AnyGroup, generators: Option<&[AnyElement]>, radius: usize) -> Result<Vec<Vec<String>>> {
    let mut bytes = radius.saturating_mul(OBJECT_BYTES);
    make_room(group, bytes)?;
    let names = generators.map_or_else(|| group.generators(), |chosen| generator_names(chosen.len()));
    let (mut spheres, mut lists) = (start(group, generators)?.with_words()?.into_growth()?, Vec::new());
    for distance in 0..=radius {
        if distance > 0 {
            grow(&mut spheres)?;
        }
        let mut list = Vec::new();
        for word in spheres.words()? {
            let text = word.display(&names).to_string();
            bytes += 2 * text.len() + OBJECT_BYTES;
            make_room(group, bytes)?;
            list.push(text);
        }
        lists.push(list);
    }
    Ok(lists)
}

/// The ball as DOT text.
pub fn ball(group: &AnyGroup, generators: Option<&[AnyElement]>, radius: usize) -> Result<String> {
    Ok(start(group, generators)?.into_ball(radius)?.dot(&group.generators()).to_string())
}
