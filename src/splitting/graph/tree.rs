//! A spanning tree, and the ways along it.

use crate::Sign;

/// A tree whose root is vertex 0.
#[derive(Clone, Debug)]
pub(super) struct SpanningTree(Vec<TreeNode>);

#[derive(Clone, Debug, Default)]
struct TreeNode {
    /// The edge to the parent.
    up: Option<(usize, Sign)>,
    /// The vertex's place in depth-first order, and the place after its last descendant.
    places: std::ops::Range<usize>,
    /// The place of each child with the edge to it, in ascending order.
    children: Vec<(usize, (usize, Sign))>,
}

impl SpanningTree {
    /// The tree with these edges, each as its number, the vertex that it comes from and the one that it
    /// leads to. They must connect all the vertices.
    pub fn new(vertices: usize, edges: impl Iterator<Item = (usize, usize, usize)>) -> Self {
        let mut neighbours = vec![Vec::new(); vertices];
        for (edge, from, to) in edges {
            neighbours[from].push((to, (edge, Sign::Plus)));
            neighbours[to].push((from, (edge, Sign::Minus)));
        }
        let mut nodes = vec![TreeNode::default(); vertices];
        let (mut branch, mut place) = (vec![0], 1);
        while let Some(&vertex) = branch.last() {
            match neighbours[vertex].pop() {
                Some((_, way)) if Some(way) == nodes[vertex].up => {}
                Some((child, (edge, sign))) => {
                    nodes[vertex].children.push((place, (edge, sign)));
                    (nodes[child].up, nodes[child].places.start) = (Some((edge, -sign)), place);
                    branch.push(child);
                    place += 1;
                }
                None => {
                    nodes[vertex].places.end = place;
                    branch.pop();
                }
            }
        }
        Self(nodes)
    }

    /// The first edge on the way from one vertex to another, unless they are one.
    #[inline]
    pub fn way(&self, from: usize, to: usize) -> Option<(usize, Sign)> {
        if from == to {
            return None;
        }
        let (node, goal) = (self.0.get(from)?, self.0.get(to)?.places.start);
        if !node.places.contains(&goal) {
            return node.up;
        }
        Some(node.children[node.children.partition_point(|child| child.0 <= goal) - 1].1)
    }
}
