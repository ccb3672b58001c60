//! The free edges as a directed graph, and a cycle through one of them, searched from both of its ends.
//!
//! An edge points forward while it is at its floor, and backward at its ceiling. Flipping all edges of a directed
//! cycle therefore keeps every node balanced. The two searches take turns arc by arc, so that neither gets lost among
//! the arcs of the hub or of a dense line.

use crate::automaton::{NOWHERE, narrow};

pub(super) struct Graph {
    nodes: Vec<Node>,
    /// Each node's arcs: first those that leave it, then those that enter it.
    arcs: Vec<Arc>,
    /// For each edge, where its two arcs are.
    places: Vec<[u32; 2]>,
    /// Counts searches in twos, so that their marks need no clearing.
    search: u32,
    queues: [Vec<u32>; 2],
}

/// A search waits for memory, so all that it needs of a node is in one cache line.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct Node {
    /// Where its leaving arcs start, where its entering arcs start, and where those end.
    bounds: [u32; 3],
    /// The search that has reached it, plus 1 if against the arcs.
    mark: u32,
    via: Link,
    /// For each way, where its arc leads if it has exactly one, and otherwise `NOWHERE`.
    sole: [u32; 2],
}

/// The node from which a search came, and the place of the arc that it took.
#[derive(Clone, Copy, Default)]
struct Link {
    node: u32,
    place: u32,
}

#[derive(Clone, Copy, Default)]
struct Arc {
    /// The node at its other end.
    neighbour: u32,
    /// Twice the edge, plus 1 at the edge's second node.
    end: u32,
}

impl Graph {
    pub fn new(nodes: usize, edges: impl Iterator<Item = [u32; 2]> + Clone, raised: &[bool]) -> Self {
        let mut counts = vec![[0; 2]; nodes];
        for (ends, &raised) in edges.clone().zip(raised) {
            (0..2).for_each(|side| counts[ends[side] as usize][side ^ usize::from(raised)] += 1);
        }
        let mut total = 0;
        let node = |[leaving, entering]: &[u32; 2]| {
            total += leaving + entering;
            Node { bounds: [total - entering - leaving, total - entering, total], ..Node::default() }
        };
        let nodes: Vec<Node> = counts.iter().map(node).collect();
        let (mut arcs, mut places) = (vec![Arc::default(); total as usize], Vec::with_capacity(raised.len()));
        for (edge, (ends, &raised)) in (0..).zip(edges.zip(raised)) {
            places.push([0, 1].map(|side| {
                let (node, part) = (ends[side] as usize, side ^ usize::from(raised));
                counts[node][part] -= 1;
                let place = nodes[node].bounds[part] + counts[node][part];
                arcs[place as usize] = Arc { neighbour: ends[1 - side], end: 2 * edge + narrow(side) };
                place
            }));
        }
        let mut graph = Self { nodes, arcs, places, search: 0, queues: Default::default() };
        (0..graph.nodes.len()).for_each(|node| graph.copy_sole_arcs(node));
        graph
    }

    fn copy_sole_arcs(&mut self, node: usize) {
        let Node { bounds, sole, .. } = &mut self.nodes[node];
        let only = |way: usize| match self.arcs[bounds[way] as usize..bounds[way + 1] as usize] {
            [arc] => arc.neighbour,
            _ => NOWHERE,
        };
        *sole = [only(0), only(1)];
    }

    /// The node that holds one of an edge's arcs, and that arc's place.
    fn locate(&self, edge: u32, side: usize) -> (usize, u32) {
        let places = self.places[edge as usize];
        (self.arcs[places[1 - side] as usize].neighbour as usize, places[side])
    }

    fn swap(&mut self, first: u32, second: u32) {
        self.arcs.swap(first as usize, second as usize);
        for place in [first, second] {
            let end = self.arcs[place as usize].end as usize;
            self.places[end / 2][end % 2] = place;
        }
    }

    /// Moves one of an edge's arcs between its node's leaving and entering arcs.
    fn turn(&mut self, edge: u32, side: usize) {
        let (node, place) = self.locate(edge, side);
        let middle = self.nodes[node].bounds[1];
        self.nodes[node].bounds[1] = if place < middle { middle - 1 } else { middle + 1 };
        self.swap(place, middle.min(self.nodes[node].bounds[1]));
        self.copy_sole_arcs(node);
    }

    pub fn flip(&mut self, edge: u32) {
        (0..2).for_each(|side| self.turn(edge, side));
    }

    pub fn remove(&mut self, edge: u32) {
        for side in 0..2 {
            let (node, place) = self.locate(edge, side);
            let bounds = &mut self.nodes[node].bounds;
            let outside = if place < bounds[1] {
                bounds[0] += 1;
                bounds[0] - 1
            } else {
                bounds[2] -= 1;
                bounds[2]
            };
            self.swap(place, outside);
            self.copy_sole_arcs(node);
        }
    }

    /// Leaves the edges of a directed cycle through this edge in `cycle`.
    pub fn cycle_through(&mut self, edge: u32, cycle: &mut Vec<u32>) -> Option<()> {
        if self.search > u32::MAX - 4 {
            self.nodes.iter_mut().for_each(|node| node.mark = 0);
            self.search = 0;
        }
        self.search += 2;
        let [(first, place), (second, _)] = [0, 1].map(|side| self.locate(edge, side));
        let roots = if place < self.nodes[first].bounds[1] { [second, first] } else { [first, second] };
        let (mut next, mut scans) = ([0; 2], [0..0, 0..0]);
        for (way, root) in roots.into_iter().enumerate() {
            self.nodes[root].mark = self.search + narrow(way);
            self.queues[way].clear();
            self.queues[way].push(narrow(root));
        }
        let (meeting, met) = 'search: loop {
            for way in 0..2 {
                let place = loop {
                    if let Some(place) = scans[way].next() {
                        break place;
                    }
                    let bounds = self.nodes[*self.queues[way].get(next[way])? as usize].bounds;
                    (next[way], scans[way]) = (next[way] + 1, bounds[way]..bounds[way + 1]);
                };
                if let Some(meeting) = self.follow(Link { node: self.queues[way][next[way] - 1], place }, way)
                {
                    break 'search meeting;
                }
            }
        };
        let edge_of = |link: Link| self.arcs[link.place as usize].end / 2;
        cycle.clear();
        cycle.extend([edge, edge_of(meeting)]);
        for mut node in [meeting.node, met] {
            while !roots.contains(&(node as usize)) {
                let via = self.nodes[node as usize].via;
                cycle.push(edge_of(via));
                node = via.node;
            }
        }
        Some(())
    }

    /// Goes along an arc, and on through nodes that have one way out. If it meets the other search, it returns the last
    /// link and the node that was met.
    #[inline]
    fn follow(&mut self, mut link: Link, way: usize) -> Option<(Link, u32)> {
        let mut reached = self.arcs[link.place as usize].neighbour;
        loop {
            let node = &mut self.nodes[reached as usize];
            if node.mark >= self.search {
                return (node.mark != self.search + narrow(way)).then_some((link, reached));
            }
            (node.mark, node.via) = (self.search + narrow(way), link);
            if node.sole[way] == NOWHERE {
                self.queues[way].push(reached);
                return None;
            }
            (link, reached) = (Link { node: reached, place: node.bounds[way] }, node.sole[way]);
        }
    }
}
