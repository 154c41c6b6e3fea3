//! The order of a group and its abelianisation, against known values, minors and counts of elements.

use britton::groups::{Abelian, Finite};
use britton::{
    AnyGroup, Budget, Circuit, Convention, Error, Group, HnnExtension, Limit, Order, Presentation, Spheres,
    Word,
};

use crate::common::{GROUPS, Random, group};

fn presentation(text: &str) -> Presentation {
    Presentation::from_text(text, Convention::Paper, &Budget::default()).unwrap()
}

fn abelianisation(text: &str) -> String {
    presentation(text).abelian_invariants(&Budget::default()).unwrap().to_string()
}

/// Checks a size by counting the elements, or by finding a short word of infinite order.
fn confirm_size(text: &str) -> Order {
    let group = group(text);
    let size = group.size().unwrap();
    assert_eq!(presentation(text).size(&Budget::default()).unwrap(), size, "{text}");
    if let Order::Finite(size) = &size {
        let (mut spheres, mut count) = (Spheres::new(&group).unwrap(), 1);
        while let more @ 1.. = spheres.grow().unwrap() {
            count += more;
            assert!(*size >= count.into(), "{text}");
        }
        assert_eq!(*size, count.into(), "{text}");
    } else {
        let is_infinite =
            |word: Word| group.order_of(&group.evaluate(&word).unwrap()).unwrap() == Order::Infinite;
        let mut pairs = (0..group.rank())
            .flat_map(|x| (0..=x).flat_map(move |y| [1, -1].map(|n| Word::from([(x, 1), (y, n)]))));
        assert!(pairs.any(is_infinite), "{text}");
    }
    size
}

#[test]
fn known_groups_have_their_orders() {
    for (text, size) in [
        ("free(0)", "1"),
        ("surface(0)", "1"),
        ("higman(3)", "1"),
        ("<x, y | y x^3 = x^2 y, y^3 x = x y^2>", "1"),
        ("cyclic(-12)", "12"),
        // The quaternions, the Fibonacci group F(2,5), Z/4 × Z/6, and the Coxeter group H₃.
        ("<i, j | iji = j, jij = i>", "8"),
        ("<a, b, c, d, e | ab = c, bc = d, cd = e, de = a, ea = b>", "11"),
        ("<a, b | a^4, b^6, ab = ba>", "24"),
        ("<a, b, c | a^2, b^2, c^2, (ab)^5, (bc)^3, (ac)^2>", "120"),
        // Free products and amalgams in which a factor adds nothing.
        ("<a, b, c | a^2, b^3, (ab)^4, c>", "24"),
        ("<a, b, c | a^2, b^12, c^3, a = b^6, c = b^4>", "12"),
        ("<a, b | a^2, b^2>", "infinite"),
        ("<a, b, c | a^4, b^2, c^4, a^2 = b, b = c^2>", "infinite"),
        ("<a, b, c | a^2, b^2, c^2, (ab)^3, (bc)^3>", "infinite"),
        ("higman(4,3)", "infinite"),
    ] {
        assert_eq!(confirm_size(text).to_string(), size, "{text}");
    }
}

#[test]
fn every_accepted_group_has_a_size() {
    let finite = GROUPS.into_iter().filter(|text| confirm_size(text) != Order::Infinite);
    assert_eq!(finite.count(), 4);
}

#[test]
fn a_tree_of_cyclic_groups_is_finite_just_when_it_collapses() {
    let (mut random, mut finite) = (Random::new(1), 0);
    for _ in 0..200 {
        let orders: Vec<usize> = (0..4).map(|_| *random.pick(&[1, 2, 2, 3, 4, 6, 12])).collect();
        let mut relators: Vec<String> = (0..4).map(|x| format!("x{x}^{}", orders[x])).collect();
        for x in 1..4 {
            let y = random.below(x);
            let edge = num_integer::gcd(orders[x], orders[y]);
            relators.push(format!("x{x}^{} = x{y}^{}", orders[x] / edge, orders[y] / edge));
        }
        finite += usize::from(
            confirm_size(&format!("<x0, x1, x2, x3 | {}>", relators.join(", "))) != Order::Infinite,
        );
    }
    assert!((20..180).contains(&finite), "{finite}");
}

#[test]
fn an_amalgam_along_a_whole_factor_is_the_other_factor() {
    // Z/1000 × Z/1000 is too large to be enumerated before it is split, and c is a power of a b.
    for generators in ["a, b, c", "c, a, b"] {
        let amalgam = group(&format!("<{generators} | a^1000, b^1000, ab = ba, c^125, c^7 = a^8 b^8>"));
        assert_eq!(amalgam.parts()[0].family, "amalgam");
        assert_eq!(amalgam.size().unwrap(), Order::Finite(1_000_000.into()));
    }
}

#[test]
fn a_wrapped_group_has_a_size() {
    let symmetric = Finite::from_cycles(&["(1,2)", "(1,2,3,4)"], Circuit::default()).unwrap();
    assert_eq!(AnyGroup::new(symmetric).unwrap().size().unwrap(), Order::Finite(24.into()));
    let abelian = Abelian::new([1000, 3000], Circuit::default()).unwrap();
    assert_eq!(AnyGroup::new(abelian).unwrap().size().unwrap(), Order::Finite(3_000_000.into()));
    let extension = HnnExtension::along(group("cyclic(6)"), "t", [("a^2", "a^4")]).unwrap();
    assert_eq!(AnyGroup::new(extension).unwrap().size().unwrap(), Order::Infinite);
}

#[test]
fn an_infinite_abelianisation_needs_no_structure() {
    for text in ["<a, b, c | aba = bab, bcb = cbc, ac = ca>", "<a, b | a^tower(9) b^3>", "bs(0,2)"] {
        assert_eq!(presentation(text).size(&Budget::default()), Ok(Order::Infinite), "{text}");
    }
}

#[test]
fn known_groups_have_their_abelianisations() {
    for (text, expected) in [
        ("sl2z", "Z/12"),
        ("psl2z", "Z/6"),
        ("higman", "1"),
        ("higman(4,3)", "Z/2 x Z/2 x Z/2 x Z/2"),
        ("baumslag", "Z"),
        ("free(0)", "1"),
        ("bs(3,-3)", "Z/6 x Z"),
        ("<a, b | a^2, b^3, (ab)^7>", "1"),
        ("<a, b, c, d, e | a^4, b^6, c^9>", "Z/6 x Z/36 x Z^2"),
        ("<a, t | t a^tower(9) T = a^(tower(9) + 5)>", "Z/5 x Z"),
        ("cyclic(2^1000 + 1)", "Z/(2^1000 + 1)"),
    ] {
        assert_eq!(abelianisation(text), expected, "{text}");
    }
}

/// The greatest common divisor of the minors of this size. Sets of rows and of columns are masks of bits.
fn divisor_of_minors(matrix: &[Vec<i64>], size: u32) -> i64 {
    fn determinant(matrix: &[Vec<i64>], rows: u32, columns: u32) -> i64 {
        if rows == 0 {
            return 1;
        }
        let (row, mut sum, mut sign) = (rows.trailing_zeros(), 0, 1);
        for column in (0..8).filter(|column| columns >> column & 1 == 1) {
            let minor = determinant(matrix, rows ^ 1 << row, columns ^ 1 << column);
            sum += sign * matrix[row as usize][column] * minor;
            sign = -sign;
        }
        sum
    }
    let subsets = |count: usize| (0..1_u32 << count).filter(move |set| set.count_ones() == size);
    let mut divisor = 0;
    for rows in subsets(matrix.len()) {
        for columns in subsets(matrix[0].len()) {
            divisor = num_integer::gcd(divisor, determinant(matrix, rows, columns));
        }
    }
    divisor
}

#[test]
fn the_invariant_factors_are_the_quotients_of_the_divisors_of_minors() {
    let (mut random, budget) = (Random::new(2), Budget::default());
    for _ in 0..500 {
        let (rows, rank) = (1 + random.below(5), 1 + random.below(5));
        let mut entry = || random.sign() * random.pick(&[0, 0, 0, 0, 0, 0, 1, 2, 3, 4, 6, 6, 9, 10, 12, 30]);
        let matrix: Vec<Vec<i64>> = (0..rows).map(|_| (0..rank).map(|_| entry()).collect()).collect();
        let mut given = presentation(&format!("free({rank})"));
        given.relators = matrix.iter().map(|row| Word::new(row.iter().copied().enumerate())).collect();
        let invariants = given.abelian_invariants(&budget).unwrap();

        let divisors: Vec<i64> =
            (0..=5).map(|size| divisor_of_minors(&matrix, size)).filter(|&d| d != 0).collect();
        let factors = divisors.windows(2).map(|pair| pair[1] / pair[0]).filter(|&factor| factor > 1);
        assert_eq!(invariants.torsion, factors.map(Into::into).collect::<Vec<_>>(), "{matrix:?}");
        assert_eq!(invariants.free_rank, rank + 1 - divisors.len(), "{matrix:?}");
    }
}

#[test]
fn large_sparse_presentations_need_no_dense_matrix() {
    // A dense matrix for any of these would take gigabytes.
    let budget = Budget::new(64 << 20);
    for (text, torsion, free_rank) in [
        ("higman(10^4)", 0, 0),
        ("higman(10^4,3)", 10_000, 0),
        ("surface(10^4)", 0, 20_000),
        ("free(10^5)", 0, 100_000),
    ] {
        let invariants = presentation(text).abelian_invariants(&budget).unwrap();
        assert_eq!(
            (invariants.torsion, invariants.free_rank),
            (vec![2.into(); torsion], free_rank),
            "{text}"
        );
        assert_eq!(presentation(text).size(&budget), Ok(Order::Infinite), "{text}");
    }
}

#[test]
fn bad_relators_and_limits_are_errors() {
    let (mut broken, budget) = (presentation("free(2)"), Budget::new(1 << 20));
    broken.relators.push(Word::from([(2, 1)]));
    assert_eq!(broken.abelian_invariants(&budget), Err(Error::UnknownGenerator(2)));
    assert_eq!(broken.size(&budget), Err(Error::UnknownGenerator(2)));
    for text in ["<a | a^tower(9)>", "higman(10^4)"] {
        assert_eq!(presentation(text).abelian_invariants(&budget), Err(Limit::Memory.into()), "{text}");
    }
    assert_eq!(budget.used_memory(), 0);
    budget.cancel();
    assert_eq!(presentation("higman(500)").abelian_invariants(&budget), Err(Limit::Cancelled.into()));
}
