//! One type for all the built-in groups, so that they can be chosen at run time.

use super::cyclic_graph::CyclicGraph;
use super::surface::Surface;
use super::{Baumslag, BaumslagSolitar, Cyclic, CyclicAmalgam, Free, Higman, Semidirect};
use crate::{
    Amalgam, Circuit, Error, FreeProduct, FreeProductElement, Group, HnnExtension, Integer, NormalForms,
    Result, Spell, Syllables, Word,
};

/// Defines the two enums, and passes each method on to the group inside.
macro_rules! engines {
    ($($Variant:ident($Group:ty)),*) => {
        #[derive(Clone, Debug)]
        pub(super) enum Engine {
            $($Variant(Box<$Group>),)*
            Product(Box<FreeProduct<Engine>>),
        }

        #[derive(Clone, Debug)]
        pub(super) enum Element {
            $($Variant(<$Group as Group>::Element),)*
            Product(Box<FreeProductElement<Element>>),
        }

        $(impl From<$Group> for Engine {
            fn from(group: $Group) -> Self {
                Self::$Variant(Box::new(group))
            }
        })*

        /// Runs `$body` on the group, and `$wrap` on what is to become an element.
        macro_rules! on_group {
            ($engine:expr, |$group:ident, $wrap:ident| $body:expr) => {
                match $engine {
                    $(Engine::$Variant($group) => {
                        let $wrap = Element::$Variant;
                        $body
                    })*
                    Engine::Product($group) => {
                        let $wrap = |g: FreeProductElement<Element>| Element::Product(Box::new(g));
                        $body
                    }
                }
            };
        }

        /// Runs `$body` on the group and an element of it.
        macro_rules! on_element {
            ($engine:expr, |$group:ident, $g:ident| $body:expr) => {
                match ($engine, $g) {
                    $((Engine::$Variant($group), Element::$Variant($g)) => $body,)*
                    (Engine::Product($group), Element::Product($g)) => $body,
                    _ => Err(Error::Foreign),
                }
            };
        }

        impl Engine {
            fn multiply_inside(&self, g: &mut Element, h: Element) -> Result<()> {
                match (self, g, h) {
                    $((Self::$Variant(group), Element::$Variant(g), Element::$Variant(h)) => group.multiply(g, h),)*
                    (Self::Product(group), Element::Product(g), Element::Product(h)) => group.multiply(g, *h),
                    _ => Err(Error::Foreign),
                }
            }

            fn power_inside(&self, g: Element, n: &Integer) -> Result<Element> {
                match (self, g) {
                    $((Self::$Variant(group), Element::$Variant(g)) => group.power(g, n).map(Element::$Variant),)*
                    (Self::Product(group), Element::Product(g)) => Ok(Element::Product(group.power(*g, n)?.into())),
                    _ => Err(Error::Foreign),
                }
            }
        }
    };
}

engines!(
    Semidirect(Semidirect),
    Baumslag(HnnExtension<Baumslag>),
    Higman(Higman),
    BaumslagSolitar(HnnExtension<BaumslagSolitar>),
    Free(Free),
    Cyclic(Cyclic),
    CyclicAmalgam(Amalgam<CyclicAmalgam>),
    CyclicGraph(CyclicGraph),
    Surface(Amalgam<Surface>)
);

impl Group for Engine {
    type Element = Element;

    fn generators(&self) -> Vec<String> {
        on_group!(self, |group, _wrap| group.generators())
    }

    fn relators(&self) -> Result<Vec<Word>> {
        on_group!(self, |group, _wrap| group.relators())
    }

    fn circuit(&self) -> &Circuit {
        on_group!(self, |group, _wrap| group.circuit())
    }

    fn generator(&self, index: usize) -> Result<Element> {
        on_group!(self, |group, wrap| group.generator(index).map(wrap))
    }

    fn identity(&self) -> Element {
        on_group!(self, |group, wrap| wrap(group.identity()))
    }

    fn append(&self, g: &mut Element, generator: usize, exponent: i64) -> Result<()> {
        self.append_all(g, &[(generator, exponent)])
    }

    fn append_all(&self, g: &mut Element, syllables: &[(usize, i64)]) -> Result<()> {
        /// Kept apart, so that each group's loop is compiled on its own.
        #[inline(never)]
        fn append_all<G: Group>(group: &G, g: &mut G::Element, syllables: &[(usize, i64)]) -> Result<()> {
            group.append_all(g, syllables)
        }
        on_element!(self, |group, g| append_all(&**group, g, syllables))
    }

    fn multiply(&self, g: &mut Element, h: Element) -> Result<()> {
        self.multiply_inside(g, h)
    }

    fn invert(&self, g: &mut Element) -> Result<()> {
        on_element!(self, |group, g| group.invert(g))
    }

    fn is_identity(&self, g: &Element) -> Result<bool> {
        on_element!(self, |group, g| group.is_identity(g))
    }

    fn power(&self, g: Element, exponent: &Integer) -> Result<Element> {
        self.power_inside(g, exponent)
    }
}

impl Spell for Engine {
    fn spell(&self, g: &Element, out: &mut Syllables) -> Result<()> {
        on_element!(self, |group, g| group.spell(g, out))
    }
}

impl NormalForms for Engine {
    fn normalize(&self, g: &mut Element) -> Result<()> {
        on_element!(self, |group, g| group.normalize(g))
    }
}
