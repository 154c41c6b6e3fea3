//! One copy of the standard library's sort, which is large, for all the short lists that are sorted now and then.

use std::cmp::Ordering;

pub(crate) trait SortStably<T> {
    /// Does what [`slice::sort_by_key`] does.
    fn sort_stably_by<K: Ord>(&mut self, key: impl Fn(&T) -> K);

    /// Does what [`slice::sort`] does.
    fn sort_stably(&mut self)
    where
        T: Ord;
}

impl<T> SortStably<T> for [T] {
    fn sort_stably_by<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        for (i, j) in swaps(self.len(), &|i, j| key(&self[i]).cmp(&key(&self[j]))).into_iter().enumerate() {
            self.swap(i, j);
        }
    }

    fn sort_stably(&mut self)
    where
        T: Ord,
    {
        for (i, j) in swaps(self.len(), &|i, j| self[i].cmp(&self[j])).into_iter().enumerate() {
            self.swap(i, j);
        }
    }
}

/// For each place of a list in turn, the place to swap it with, so that the list ends up sorted.
fn swaps(length: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut sources: Vec<usize> = (0..length).collect();
    sources.sort_by(|&i, &j| compare(i, j));
    for place in 0..length {
        // An item that stood at an earlier place has been swapped away from there.
        while sources[place] < place {
            sources[place] = sources[sources[place]];
        }
    }
    sources
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_sorts_as_the_standard_library_does() {
        for length in 0..200 {
            let mut list: Vec<u64> =
                (0..length).map(|place| super::super::scramble(length << 8 | place)).collect();
            let mut expected = list.clone();
            expected.sort_by_key(|item| item % 7);
            list.sort_stably_by(|item| item % 7);
            assert_eq!(list, expected);
            expected.sort_unstable();
            list.sort_stably();
            assert_eq!(list, expected);
        }
    }
}
