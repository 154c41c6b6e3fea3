//! The group G_k = ⟨t, a₁, …, a_k | t⁻¹ a₁ t = a₁, t⁻¹ a_i t = a_i a_(i−1)⟩.
//!
//! Its relations say that a_i u_i a_i⁻¹ = t⁻¹, for u₁ = t⁻¹ and u_i = a_(i−1) t⁻¹. So G_i is an HNN extension
//! of G_(i−1) along cyclic subgroups, and G₀ = ⟨t⟩. A word that is Britton-reduced at every level is at most
//! twice as long as the word that it came from.

use std::borrow::Cow;

use super::T;
use crate::group::{PlacedWord, Trace, letter, pass_on};
use crate::groups::Free;
use crate::{
    AnyElement, AnyGroup, Circuit, Error, Group, HnnExtension, Integer, NormalForms, Order, Result, Sign,
    Spell, Subgroup, Subgroups, Syllables, Word,
};

/// The free-by-cyclic group G_k = ⟨t, a₁, …, a_k | t⁻¹ a₁ t = a₁, t⁻¹ a_i t = a_i a_(i−1)⟩, with a test for its
/// *hydra subgroup* H_k = ⟨a₁ t, …, a_k t⟩. It is the base of [`Hydra`](crate::Hydra), and the factor of the
/// doubled hydra group.
///
/// It has no normal forms: [`NormalForms::normalize`] fails with [`Error::NoMethod`].
///
/// ```
/// use britton::{Circuit, HydraBase, Parse};
///
/// // Hercules needs five strokes for the hydra a2 a3 a1.
/// let group = HydraBase::new(3, Circuit::default())?;
/// assert!(group.is_in_hydra_subgroup(&mut group.parse("a2 a3 a1 t^5")?)?);
/// assert!(!group.is_in_hydra_subgroup(&mut group.parse("a2 a3 a1 t^4")?)?);
/// # Ok::<(), britton::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct HydraBase {
    pub(super) extensions: AnyGroup,
    pub(super) k: usize,
}

/// An element g of a [`HydraBase`].
#[derive(Clone, Debug)]
pub struct HydraElement {
    pub(super) value: AnyElement,
    /// An element r with H_k g = H_k r, which leaves out what is known to lie in H_k. Without it, a long
    /// member would be tested again at every pinch around it.
    rest: Option<AnyElement>,
    /// The number of syllables that were multiplied into g.
    weight: usize,
}

impl HydraElement {
    pub(super) fn new(value: AnyElement) -> Self {
        Self { value, rest: None, weight: 1 }
    }
}

pub(super) fn no_normal_forms() -> Error {
    Error::no_method("there are no normal forms in a hydra group")
}

/// u_iⁿ = a_i⁻¹ t⁻ⁿ a_i, as a word below level i.
pub(super) fn u_power(level: usize, n: &Integer, circuit: &Circuit) -> Result<Word> {
    match level {
        1 => Ok(Word::new([(T, -n)])),
        // Here the two letters commute.
        2 => Ok(Word::new([(1, n.clone()), (T, -n)])),
        _ => Word::from([(level - 1, 1), (T, -1)]).power(n, circuit),
    }
}

impl HydraBase {
    /// Makes G_k.
    ///
    /// # Errors
    /// Fails with [`Limit::Depth`](crate::Limit::Depth) if k is more than 63.
    pub fn new(k: usize, circuit: Circuit) -> Result<Self> {
        let mut extensions = AnyGroup::part(Free::new(1, circuit.clone())?)?
            .edited(|definition| definition.names = vec!["t".into()]);
        for level in 1..=k {
            let pair = (u_power(level, &1.into(), &circuit)?, Word::from([(T, -1)]));
            extensions = AnyGroup::part(HnnExtension::along(extensions, &format!("a{level}"), [pair])?.0)?;
        }
        Ok(Self { extensions, k })
    }

    /// Returns the words a₁ t, …, a_k t, which generate H_k freely.
    pub fn hydra_generators(&self) -> Vec<Word> {
        (1..=self.k).map(|level| Word::from([(level, 1), (T, 1)])).collect()
    }

    /// Tells whether g lies in H_k. A member remembers that, so that the test of a product with it is quicker.
    ///
    /// # Errors
    /// A limit, for an [exponent](crate::manual::hydra#exponents) that is too large.
    pub fn is_in_hydra_subgroup(&self, g: &mut HydraElement) -> Result<bool> {
        let is_member = self.leads_home(&self.extensions.word(g.rest.as_ref().unwrap_or(&g.value))?)?;
        if is_member {
            g.rest = Some(self.extensions.identity());
        }
        Ok(is_member)
    }

    /// Returns an equal word that is Britton-reduced at every level.
    pub(super) fn reduced(&self, word: &Word) -> Result<Word> {
        self.extensions.word(&self.extensions.evaluate(word)?)
    }

    /// Returns the rest of the product g h, if that costs no more than reading the lighter factor.
    fn rest_of_product(&self, g: &mut HydraElement, h: &mut HydraElement) -> Result<Option<AnyElement>> {
        if g.weight > h.weight {
            let Some(mut rest) = g.rest.take() else { return Ok(None) };
            return self.extensions.multiply(&mut rest, h.value.clone()).map(|()| Some(rest));
        }
        let Some(rest) = h.rest.take() else { return Ok(None) };
        match self.is_in_hydra_subgroup(g) {
            Err(error) if error.is_too_large() => Ok(None),
            is_member => Ok(is_member?.then_some(rest)),
        }
    }
}

impl Group for HydraBase {
    type Element = HydraElement;

    pass_on! { AnyGroup, this => &this.extensions;
        fn generators() -> Vec<String>;
        fn relators() -> Result<Vec<Word>>;
        fn circuit() -> &Circuit;
    }

    fn element_bytes(&self) -> usize {
        // Each level keeps its last element in a box of its own.
        (self.k + 1) * self.extensions.element_bytes()
    }

    fn generator(&self, index: usize) -> Result<HydraElement> {
        letter(self, index, Sign::Plus)
    }

    fn identity(&self) -> HydraElement {
        HydraElement::new(self.extensions.identity())
    }

    fn append(&self, g: &mut HydraElement, generator: usize, exponent: i64) -> Result<()> {
        g.weight = g.weight.saturating_add(1);
        if let Some(rest) = &mut g.rest {
            self.extensions.append(rest, generator, exponent)?;
        }
        self.extensions.append(&mut g.value, generator, exponent)
    }

    fn multiply(&self, g: &mut HydraElement, mut h: HydraElement) -> Result<()> {
        g.rest = self.rest_of_product(g, &mut h)?;
        g.weight = g.weight.saturating_add(h.weight);
        self.extensions.multiply(&mut g.value, h.value)
    }

    fn invert(&self, g: &mut HydraElement) -> Result<()> {
        g.rest = None;
        self.extensions.invert(&mut g.value)
    }

    fn is_identity(&self, g: &HydraElement) -> Result<bool> {
        self.extensions.is_identity(&g.value)
    }

    fn power(&self, g: HydraElement, exponent: &Integer) -> Result<HydraElement> {
        let value = self.extensions.power(g.value, exponent)?;
        Ok(HydraElement { value, rest: None, weight: g.weight })
    }

    fn order_of(&self, g: &HydraElement) -> Result<Order> {
        self.is_identity(g).map(Order::torsion_free)
    }

    fn conjugator(&self, g: &HydraElement, h: &HydraElement) -> Result<Option<HydraElement>> {
        Ok(self.extensions.conjugator(&g.value, &h.value)?.map(HydraElement::new))
    }

    fn cyclically_reduce(&self, g: HydraElement) -> Result<(HydraElement, HydraElement)> {
        let (conjugator, core) = self.extensions.cyclically_reduce(g.value)?;
        Ok((HydraElement::new(conjugator), HydraElement::new(core)))
    }
}

impl Spell for HydraBase {
    fn spell(&self, g: &HydraElement, out: &mut Syllables) -> Result<()> {
        self.extensions.spell(&g.value, out)
    }

    fn __retrace(&self, word: PlacedWord, trace: &mut Trace) -> Result<PlacedWord> {
        self.extensions.__retrace(word, trace)
    }
}

impl NormalForms for HydraBase {
    fn normalize(&self, _: &mut HydraElement) -> Result<()> {
        Err(no_normal_forms())
    }
}

/// The subgroups that are decided are those of H_k, and those that the HNN extensions decide.
impl Subgroups for HydraBase {
    fn subgroup(&self, generators: &[HydraElement]) -> Result<Subgroup<HydraElement>> {
        let values: Vec<AnyElement> = generators.iter().map(|g| g.value.clone()).collect();
        let subgroup = match self.inside_hydra_subgroup(&values)? {
            Some(subgroup) => subgroup,
            None => self.extensions.subgroup(&values)?,
        };
        subgroup.transport(|g: &HydraElement| Ok(Cow::Borrowed(&g.value)), |g| Ok(HydraElement::new(g)))
    }

    fn __nesting(&self) -> usize {
        self.extensions.__nesting()
    }
}
