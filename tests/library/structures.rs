//! What is found for a presentation, against the presentation itself.

use britton::groups::Finite;
use britton::{AnyGroup, Budget, Circuit, Convention, Error, Group, Presentation, Word};

use crate::common::{cases, closed_braid};

/// The multiplication table of a group of permutations. The identity comes first.
fn table(cycles: &[&str]) -> Vec<Vec<usize>> {
    let group = Finite::from_cycles(cycles, Circuit::default()).unwrap();
    let product = |g, h| group.elements().position(|x| x == group.product(&g, &h).unwrap()).unwrap();
    group.elements().map(|g| group.elements().map(|h| product(g, h)).collect()).collect()
}

/// Counts the homomorphisms from a presentation that begin with these images, by trying all others.
fn homomorphisms(rank: usize, relators: &[Word], table: &[Vec<usize>], images: &mut Vec<usize>) -> usize {
    let is_due = |relator: &&Word| relator.syllables().iter().map(|x| x.0 + 1).max() == Some(images.len());
    for relator in relators.iter().filter(is_due) {
        let mut product = 0;
        for (generator, exponent) in relator.syllables() {
            for _ in 0..i64::try_from(exponent).unwrap().rem_euclid(table.len() as i64) {
                product = table[product][images[*generator]];
            }
        }
        if product != 0 {
            return 0;
        }
    }
    if images.len() == rank {
        return 1;
    }
    let mut count = 0;
    for image in 0..table.len() {
        images.push(image);
        count += homomorphisms(rank, relators, table, images);
        images.pop();
    }
    count
}

/// The relators of an engine are those of its vertex groups, with any that the search has added, and those of
/// its edges. A false one among them loses homomorphisms, and a missing one gains some.
#[test]
fn each_family_as_a_vertex_and_as_a_free_factor_keeps_its_homomorphisms() {
    let tables = [&["(1 2 3 4)"][..], &["(1 2 3 4 5)"], &["(1 2)", "(1 2 3)"]].map(table);
    let (budget, letter) = (Budget::default(), |x: usize| Word::from([(x, 1)]));
    let mut compared = 0;
    for name in [
        "bs(1,2)",
        "bs(2,3)",
        "bs(2,-4)",
        "baumslag",
        "baumslag(2,6)",
        "baumslag(2,-4)",
        "baumslag(6,2)",
        "baumslag(1,-3)",
        "baumslag(2,3)",
        "higman",
        "higman(3)",
        "higman(4,3)",
        "free(2)",
        "cyclic(12)",
        "torus(2,4)",
        "sl2z",
        "psl2z",
        "surface(1)",
        "surface(2)",
    ] {
        let family = Presentation::from_text(name, Convention::Paper, &budget).unwrap();
        let rank = family.generators.len();
        let [c, s] = [rank, rank + 1].map(letter);
        // s acts on some generators as the free letter c does, or commutes with them.
        let acts = |by: &Word, x| {
            let conjugate = |by: &Word| by.clone().then(&letter(x)).then(&by.inverse());
            conjugate(&s).then(&conjugate(by).inverse())
        };
        for (by, count) in [(&c, rank), (&c, 1), (&Word::default(), rank), (&Word::default(), 1)] {
            let mut relators = family.relators.clone();
            relators.extend((0..count).map(|x| acts(by, x)));
            let names = (0..rank + 2).map(|x| format!("x{x}")).collect();
            let group = match AnyGroup::from_presentation(names, relators.clone(), &budget) {
                Err(Error::Unrecognised(..)) => continue,
                group => group.unwrap(),
            };
            let (own_rank, own_relators) = group.__presentation_of_engine().unwrap();
            for table in &tables {
                let expected = homomorphisms(rank + 2, &relators, table, &mut Vec::new());
                let found = homomorphisms(own_rank, &own_relators, table, &mut Vec::new());
                assert_eq!(found, expected, "{name} with {count} generators under {by:?}");
            }
            compared += 1;
        }
    }
    assert!(compared >= 70, "only {compared} presentations were accepted");
}

#[test]
#[ignore = "slow without optimisation"]
fn cyclic_covers_graph_products_and_polycyclic_groups_keep_their_homomorphisms() {
    let tables = [
        &["(1 2)"][..],
        &["(1 2 3 4)"],
        &["(1 2)", "(1 2 3)"],
        &["(1 2)(3 4)", "(1 2 3)"],
        &["(2 5)(3 4)", "(1 2 3 4 5)"],
    ]
    .map(table);
    let budget = Budget::default();
    let braids = [
        &[1, -2, 1, -2][..],
        &[1, 1, 2, 2, -1, 2],
        &[1, -2, 1, -2, 1, -2],
        &[1, 1, -2, 1, -2],
        &[1, 1, 2, -1, -3, 2, -3],
    ];
    let texts = [
        "<a, b, c | aCabbbcc, aaCCbcb>",
        "<a, b, c | aaBcAbbbCBBBc, aabbcAAAc>",
        "<a, b, c, d, e | [a, b], [b, c], [c, d], [d, e], [e, a], a^2, c^3>",
        "<a, b, c, d | a^2 = b^3, c d C = d^2, [a, c], [a, d], [b, c], [b, d]>",
        "<a, b, c, d | [a, b] = c, [a, c] = d, [b, c], [a, d], [b, d], [c, d], d^2>",
        "<a, b, c, d, z | [a, c] = z, [b, d] = z, [a, d], [b, c], [z, a], [z, b], [z, c], [z, d]>",
    ];
    let texts = texts.map(|text| Presentation::from_text(text, Convention::Paper, &budget).unwrap());
    for (rank, relators) in
        braids.map(closed_braid).into_iter().chain(texts.map(|own| (own.generators.len(), own.relators)))
    {
        let names = (0..rank).map(|x| format!("x{x}")).collect();
        let group = AnyGroup::from_presentation(names, relators.clone(), &budget).unwrap();
        let (own_rank, own_relators) = group.__presentation_of_engine().unwrap();
        let is_small = |table: &&Vec<_>| {
            (table.len() as f64).powi(rank.max(own_rank) as i32) < cases(1000, 500_000) as f64
        };
        for table in tables.iter().take(1).chain(tables[1..].iter().filter(is_small)) {
            let expected = homomorphisms(rank, &relators, table, &mut Vec::new());
            assert_eq!(
                homomorphisms(own_rank, &own_relators, table, &mut Vec::new()),
                expected,
                "{relators:?}"
            );
        }
    }
}
