//! Drawing circuits, dags and ternary trees.

use petgraph::graph::{DiGraph, NodeIndex};

use super::FORMAT;
use super::drawing::{Dot, Look, NEGATIVE, escape, signed};
use super::names::{NodeName, node_names};
use crate::limits::TryVec;
use crate::{Dag, Marking, Result, TreeRepresentation};

impl Dot {
    fn circuit(
        base: u64,
        nodes: &[Vec<(usize, i64)>],
        order: &[usize],
        markings: &[(String, Vec<(usize, i64)>)],
    ) -> Self {
        let mut graph = DiGraph::new();
        for name in node_names(base, nodes, order) {
            let label = match name {
                NodeName::Power { base, exponent } => format!("<{base}<SUP>{exponent}</SUP>>"),
                plain => format!("\"{plain}\""),
            };
            graph.add_node(format!("label={label} group=line "));
        }
        for (number, (name, _)) in markings.iter().enumerate() {
            let look = "shape=box style=\"rounded,filled\" fillcolor=\"#e3ecf7\" color=\"#2166ac\"";
            graph.add_node(format!("marking={number} label=\"{}\" {look} ", escape(name)));
        }
        for (from, terms) in nodes.iter().chain(markings.iter().map(|marking| &marking.1)).enumerate() {
            for &(to, digit) in terms {
                graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), Look::Arc { digit });
            }
        }
        let look = "rankdir=RL ranksep=0.3 nodesep=0.3 ]\n    node [ shape=ellipse width=0.45 height=0.4 margin=0.03 ]";
        Self::with_looks(graph, &format!("graph [ britton={FORMAT} base={base} {look}"))
    }
}

impl TreeRepresentation {
    fn node_names(&self) -> Vec<NodeName> {
        node_names(self.base, &self.nodes, &Vec::from_iter(0..self.nodes.len()))
    }

    /// For each named marking that is a tower or minus one, what the drawings call it.
    pub(super) fn tower_names(&self) -> Vec<Option<String>> {
        let names = self.node_names();
        let tower_name = |terms: &[(usize, i64)]| match *terms {
            [(node, digit @ (1 | -1))] if matches!(names[node], NodeName::Tower(_)) => {
                Some(format!("{}{}", if digit < 0 { "−" } else { "" }, names[node]))
            }
            _ => None,
        };
        self.markings().map(|(_, terms)| tower_name(terms)).collect()
    }

    /// Draws the circuit: signed arcs, short values, named markings, and each chain in a grey box.
    pub fn dot(&self) -> Dot {
        let order: Vec<usize> = (0..self.nodes.len()).collect();
        let mut dot = Dot::circuit(self.base, &self.nodes, &order, &self.markings);
        for chain in self.chains().filter(|chain| chain.len() > 1) {
            let members: String = chain.clone().map(|node| format!("{node}; ")).collect();
            let look = "label=\"\" style=\"rounded,filled\" color=\"#ececec\"";
            dot.footer += &format!("    subgraph cluster_{} {{ graph [ {look} ] {members}}}\n", chain.start);
        }
        dot
    }

    /// Draws the [ternary tree](Self::ternary_tree). An edge shows its digit and its node, and a
    /// box the markings that end there.
    pub fn ternary_dot(&self) -> Dot {
        let names = self.node_names();
        let marking = |&index: &usize| match index.checked_sub(self.nodes.len()) {
            Some(named) => escape(&self.markings[named].0),
            None => format!("Λ({})", names[index]),
        };
        let graph = self.ternary_tree().map(
            |_, ends| match ends.is_empty() {
                true => "shape=point width=0.07 height=0.07 ".into(),
                false => format!("label=\"{}\" ", ends.iter().map(marking).collect::<Vec<_>>().join(", ")),
            },
            |_, &(to, digit)| {
                let times = if digit.abs() == 1 { "" } else { "·" };
                format!(
                    "label=\" {}{times}{}\" {}",
                    signed(digit),
                    names[to],
                    if digit < 0 { NEGATIVE } else { "" }
                )
            },
        );
        let look = "node [ shape=box style=rounded height=0.3 width=0.3 ]";
        Dot::new(graph, &format!("graph [ picture=tree ordering=out ranksep=0.4 ]\n    {look}"))
    }
}

impl Dag {
    /// Draws the dag as it is, with these markings.
    ///
    /// # Errors
    /// For a marking with a foreign node or too large a digit.
    pub fn dot<'a, Name: Into<String>>(
        &self,
        markings: impl IntoIterator<Item = (Name, &'a Marking)>,
    ) -> Result<Dot> {
        let list = |marking: &Marking| marking.terms().map(|(node, digit)| (node.index(), digit)).collect();
        let nodes: Vec<Vec<_>> = self.nodes.iter().map(|node| list(&node.1)).collect();
        let named =
            |(name, marking): (Name, &Marking)| self.check(marking).map(|()| (name.into(), list(marking)));
        let markings = markings.into_iter().map(named).try_vec()?;
        // A cycle is drawn too, without values.
        Ok(Dot::circuit(self.base(), &nodes, &self.bottom_up().unwrap_or_default(), &markings))
    }
}
