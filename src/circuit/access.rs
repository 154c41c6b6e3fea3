//! The way from an [`Integer`] to the arena and back: locking, copying on write, and rooting.

use std::borrow::Cow;
use std::sync::Arc;

use slotmap::DenseSlotMap;

use super::arena::{Arena, MarkingKey, Number, Operand, Power, Store, WorkingMarking};
use super::integer::Root;
use super::{Circuit, Integer};
use crate::Result;

/// A locked circuit. Every integer that it is shown must be the circuit's own.
pub(super) struct LockedCircuit<'a> {
    pub arena: &'a mut Arena,
    markings: &'a DenseSlotMap<MarkingKey, WorkingMarking>,
}

impl<'a> LockedCircuit<'a> {
    #[inline]
    pub fn operand(&mut self, x: &Integer) -> Result<Operand<'a>> {
        Ok(match &x.high {
            Some(root) => Operand { high: Cow::Borrowed(&self.markings[root.key]), low: x.low },
            None => {
                let Number { high, low } = self.arena.number(x.low)?;
                Operand { high: Cow::Owned(high), low }
            }
        })
    }

    /// Returns q^exponent.
    #[inline(always)]
    pub fn exponential(&mut self, exponent: &Integer) -> Result<Power> {
        if exponent.high.is_none() && self.arena.radix.is_low(exponent.low) {
            return Ok(Power { offset: exponent.low, ..self.arena.unit() });
        }
        let exponent = self.operand(exponent)?;
        self.arena.exponential(&exponent)
    }
}

impl Store {
    #[inline]
    fn locked(&mut self) -> LockedCircuit<'_> {
        LockedCircuit { arena: &mut self.arena, markings: &self.markings }
    }
}

impl Circuit {
    /// Whether `x` can be used here as it is.
    #[inline]
    pub(super) fn owns(&self, x: &Integer) -> bool {
        x.high.as_ref().is_none_or(|root| root.address == Arc::as_ptr(&self.shared).addr())
    }

    /// Returns `x`, imported if it has to be.
    #[inline]
    pub(super) fn own<'a>(&self, x: &'a Integer) -> Result<Cow<'a, Integer>> {
        if self.owns(x) { Ok(Cow::Borrowed(x)) } else { self.import(x).map(Cow::Owned) }
    }

    /// Runs one operation that makes no integer.
    pub(super) fn read<T>(&self, work: impl FnOnce(&mut LockedCircuit) -> Result<T>) -> Result<T> {
        let mut store = self.shared.lock();
        let result = store.begin(self.metering).and_then(|()| work(&mut store.locked()));
        store.interrupted = result.is_err();
        result
    }

    /// Runs one operation that makes several integers.
    pub(super) fn make_many<T>(
        &self,
        work: impl FnOnce(&mut LockedCircuit) -> Result<Vec<(T, Number)>>,
    ) -> Result<Vec<(T, Integer)>> {
        let mut store = self.shared.lock();
        let numbers = store.begin(self.metering).and_then(|()| work(&mut store.locked()));
        let made = numbers.map(|numbers| {
            numbers.into_iter().map(|(tag, number)| (tag, self.root(&mut store, number))).collect()
        });
        let charged = store.finish();
        store.interrupted = made.is_err() || charged.is_err();
        drop(store);
        charged.and(made)
    }

    /// Runs one operation that makes an integer.
    pub(super) fn make(&self, work: impl FnOnce(&mut LockedCircuit) -> Result<Number>) -> Result<Integer> {
        let mut made = Integer::default();
        self.edit(&mut made, |locked, number| work(locked).map(|value| *number = value))?;
        Ok(made)
    }

    /// Runs one operation on `x`, in place unless a clone shares its marking. After an error, the
    /// value of `x` is arbitrary.
    #[inline]
    pub(super) fn edit<T>(
        &self,
        x: &mut Integer,
        work: impl FnOnce(&mut LockedCircuit, &mut Number) -> Result<T>,
    ) -> Result<T> {
        if !self.owns(x) {
            *x = self.import(x)?;
        }
        // Declared before the lock, so that they are dropped after it.
        let Integer { low, high: mut old } = std::mem::take(x);
        let mut store = self.shared.lock();
        let result = (|| {
            store.begin(self.metering)?;
            let shared_key = old.as_ref().map(|root| root.key);
            let unique = old.as_mut().and_then(Arc::get_mut);
            let mut number = Number { high: store.arena.empty_marking(), low };
            match (&unique, shared_key) {
                (Some(root), _) => store.lend(root.key, &mut number.high),
                (None, Some(key)) => {
                    number.high.clone_from(&store.markings[key]);
                    store.arena.spend(number.high.weight())?;
                }
                (None, None) => store.arena.set_low(&mut number, low.into())?,
            }
            let output = work(&mut store.locked(), &mut number)?;
            match unique {
                Some(root) if !number.high.is_empty() => {
                    (root.weight, root.signum) = (number.high.weight(), number.high.signum());
                    store.take_back(root.key, &mut number.high);
                    *x = Integer { low: number.low, high: old.take() };
                }
                _ => *x = self.root(&mut store, number),
            }
            store.finish().map(|()| output)
        })();
        store.interrupted = result.is_err();
        result
    }

    /// Does one of the commonest [edits](Self::edit) where the marking of x is stored, if no clone shares
    /// it, and tells whether it did. The work sees the marking and the low part, and no other integer.
    #[inline]
    pub(super) fn edit_in_store(
        &self,
        x: &mut Integer,
        work: impl FnOnce(&mut Arena, &mut WorkingMarking, &mut i64) -> Result<()>,
    ) -> Result<bool> {
        let is_own = self.owns(x);
        let Some(root) = x.high.as_mut().filter(|_| is_own).and_then(Arc::get_mut) else { return Ok(false) };
        let mut store = self.shared.lock();
        let edited = store
            .begin(self.metering)
            .and_then(|()| store.edit(root.key, |arena, marking| work(arena, marking, &mut x.low)));
        store.interrupted = edited.is_err();
        drop(store);
        match edited {
            Ok(summary) if summary.0 > 0 => (root.weight, root.signum) = summary,
            _ => x.high = None,
        }
        edited.map(|_| true)
    }

    fn root(&self, store: &mut Store, Number { high, low }: Number) -> Integer {
        let high = (!high.is_empty()).then(|| {
            let weight = high.weight();
            let signum = high.signum();
            Arc::new(Root {
                circuit: self.shared.clone(),
                address: Arc::as_ptr(&self.shared).addr(),
                key: store.insert(high),
                weight,
                signum,
            })
        });
        Integer { low, high }
    }
}
