//! Finite groups from permutations.

use std::hash::BuildHasher;
use std::sync::Arc;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Finite, Table, admit_size};
use crate::group::admit_generators;
use crate::limits::abridged;
use crate::{Circuit, Error, Result};

impl Finite {
    /// Makes the group that some permutations generate. Each is the list of the images of 0, 1, 2, ...,
    /// and fixes the points after those. Products act from left to right, as in GAP.
    ///
    /// # Errors
    /// Fails with [`Error::Invalid`] for a list that is not a permutation, or with a limit if the
    /// elements do not fit the budget.
    pub fn from_permutations(permutations: &[impl AsRef<[usize]>], circuit: Circuit) -> Result<Self> {
        admit_generators(permutations.len(), &circuit)?;
        let degree = permutations.iter().map(|images| images.as_ref().len()).max().unwrap_or_default().max(1);
        let mut letters = Vec::new();
        let budget = circuit.budget();
        for (index, images) in permutations.iter().map(AsRef::as_ref).enumerate() {
            let (mut forth, mut back): (Vec<u32>, _) =
                ((0..admit_size(degree)?).collect(), vec![None; images.len()]);
            let mut inverse = forth.clone();
            for (point, &image) in images.iter().enumerate() {
                if back.get_mut(image).is_none_or(|seen| seen.replace(point).is_some()) {
                    return Err(Error::invalid(format!(
                        "list {index} is no permutation of 0 to {}: the image {image} is too large, or occurs twice",
                        images.len() - 1
                    )));
                }
                (forth[point], inverse[image]) = (image as u32, point as u32);
            }
            letters.extend([forth, inverse]);
        }

        // The elements stand one after another, each as its list of images.
        let (mut elements, mut numbers): (Vec<u32>, _) = ((0..degree as u32).collect(), HashTable::new());
        let mut products = Vec::new();
        let mut lease = budget.lease();
        let mut next = 0;
        numbers.insert_unique(FxBuildHasher.hash_one(&elements[..]), 0_u32, |_| 0);
        while next < numbers.len() {
            budget.round()?;
            lease.resize(
                (elements.capacity() + products.capacity() + 2 * numbers.capacity()) * size_of::<u32>(),
            )?;
            for letter in &letters {
                let images = |number: u32| &elements[number as usize * degree..][..degree];
                let product: Vec<u32> =
                    images(next as u32).iter().map(|&point| letter[point as usize]).collect();
                let hash = FxBuildHasher.hash_one(&product[..]);
                let fresh = admit_size(numbers.len())?;
                let entry = numbers.entry(
                    hash,
                    |&known| images(known) == product,
                    |&known| FxBuildHasher.hash_one(images(known)),
                );
                let number = *entry.or_insert(fresh).get();
                if number == fresh {
                    elements.extend(product);
                }
                products.push(number);
            }
            next += 1;
        }
        let action = |g: u32, column: usize| products[g as usize * letters.len() + column];
        let table = Arc::new(Table::new(permutations.len(), next, action, &circuit)?);
        Ok(Self { table, relators: None, circuit })
    }

    /// Makes the group that some permutations generate, from their text in cycle notation, like
    /// `(1 2 3)(4 5)` or `(1,2,3)`.
    ///
    /// # Errors
    /// Fails with [`Error::Invalid`] for text that is not a product of disjoint cycles, or if a limit
    /// is reached.
    pub fn from_cycles(permutations: &[impl AsRef<str>], circuit: Circuit) -> Result<Self> {
        let mut points = FxHashMap::default();
        let mut lists = Vec::new();
        for text in permutations.iter().map(AsRef::as_ref) {
            let refusal = || {
                Error::invalid(format!(
                    "`{}` is no product of disjoint cycles like (1 2 3)(4 5)",
                    abridged(text)
                ))
            };
            let mut images = FxHashMap::default();
            for cycle in text.trim().split_inclusive(')') {
                let inside = cycle
                    .trim()
                    .strip_prefix('(')
                    .and_then(|rest| rest.strip_suffix(')'))
                    .ok_or_else(refusal)?;
                let mut cycle = Vec::new();
                for name in
                    inside.split(|c: char| c == ',' || c.is_whitespace()).filter(|name| !name.is_empty())
                {
                    let fresh = points.len();
                    cycle.push(*points.entry(name.parse::<u64>().map_err(|_| refusal())?).or_insert(fresh));
                }
                for (place, &point) in cycle.iter().enumerate() {
                    if images.insert(point, cycle[(place + 1) % cycle.len()]).is_some() {
                        return Err(refusal());
                    }
                }
            }
            lists.push(
                (0..points.len()).map(|point| *images.get(&point).unwrap_or(&point)).collect::<Vec<_>>(),
            );
        }
        Self::from_permutations(&lists, circuit)
    }
}
