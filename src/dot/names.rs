//! What the nodes of a circuit are called, alike in every drawing.

use std::fmt;

use num_traits::checked_pow;

/// A value below this is written out, and so is an exponent below its square.
const SHORT: i64 = 1_000_000;

/// The first of these that applies is the name of a node.
#[derive(Clone, Copy, Debug)]
pub enum NodeName {
    Value(i64),
    /// τ(height).
    Tower(usize),
    Power {
        base: u64,
        exponent: i64,
    },
    /// P with the index of the node.
    Index(usize),
}

impl fmt::Display for NodeName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Value(value) => write!(f, "{value}"),
            Self::Tower(height) => write!(f, "τ({height})"),
            Self::Power { base, exponent } => write!(f, "{base}{}", superscript(exponent)),
            Self::Index(index) => write!(f, "P{}", in_digits(&index.to_string(), "₋₀₁₂₃₄₅₆₇₈₉")),
        }
    }
}

/// A number in raised digits.
pub fn superscript(exponent: i64) -> String {
    in_digits(&exponent.to_string(), "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
}

/// Rewrites a decimal number with other characters for the minus sign and the ten digits.
fn in_digits(number: &str, characters: &str) -> String {
    let place = |c: char| c.to_digit(10).map_or(0, |digit| digit as usize + 1);
    number.chars().filter_map(|c| characters.chars().nth(place(c))).collect()
}

/// The names of all nodes. Those in `order` come after their successors, and the rest stay unevaluated.
pub fn node_names(base: u64, nodes: &[Vec<(usize, i64)>], order: &[usize]) -> Vec<NodeName> {
    let power = |exponent: i64| checked_pow(base as i64, exponent.try_into().ok()?);
    // The exponents of τ(0), τ(1), ..., as far as they are machine words.
    let tower_exponents: Vec<i64> = std::iter::successors(Some(0), |&exponent| power(exponent)).collect();
    let mut names: Vec<NodeName> = (0..nodes.len()).map(NodeName::Index).collect();
    let mut values: Vec<Option<i64>> = vec![None; nodes.len()];
    let mut heights: Vec<Option<usize>> = vec![None; nodes.len()];
    for &node in order {
        let add = |sum: i64, &(to, digit): &(usize, i64)| sum.checked_add(values[to]?.checked_mul(digit)?);
        let exponent = nodes[node].iter().try_fold(0, add);
        values[node] = exponent.and_then(power);
        heights[node] = match (exponent, &nodes[node][..]) {
            (Some(exponent), _) => tower_exponents.iter().position(|&known| known == exponent),
            (None, &[(below, 1)]) => heights[below].map(|height| height + 1),
            (None, _) => None,
        };
        names[node] = match (values[node], heights[node], exponent) {
            (Some(value), _, _) if value < SHORT => NodeName::Value(value),
            (_, Some(height), _) => NodeName::Tower(height),
            (_, _, Some(exponent)) if (-SHORT * SHORT..SHORT * SHORT).contains(&exponent) => {
                NodeName::Power { base, exponent }
            }
            _ => NodeName::Index(node),
        };
    }
    names
}
