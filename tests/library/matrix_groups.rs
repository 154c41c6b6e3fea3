//! Graph products, polycyclic groups and groups with finite covers, against matrices and published growth series.

use std::collections::{HashMap, HashSet};

use britton::{AnyGroup, Group, NormalForms, Order, Parse, Spell, Spheres, Subgroups, Word};

use crate::common::{Random, cases, group, letters, trivial};

/// A prime that is 1 modulo 2 · 840, so that it has the cosines of π/m for m up to 8, and one of its primitive roots.
const PRIME: u64 = 4_294_965_361;
const PRIMITIVE_ROOT: u64 = 13;

type Matrix = Vec<Vec<u64>>;

fn power(base: u64, exponent: u64) -> u64 {
    (0..64).rev().fold(1, |x, bit| x * x % PRIME * if exponent >> bit & 1 == 1 { base } else { 1 } % PRIME)
}

fn identity(size: usize) -> Matrix {
    (0..size).map(|i| (0..size).map(|j| u64::from(i == j)).collect()).collect()
}

fn product(x: &Matrix, y: &Matrix) -> Matrix {
    let entry =
        |row: &Vec<u64>, j: usize| row.iter().zip(y).map(|(a, b)| a * b[j] % PRIME).sum::<u64>() % PRIME;
    x.iter().map(|row| (0..x.len()).map(|j| entry(row, j)).collect()).collect()
}

/// The identity with these entries changed.
fn with_entries(size: usize, entries: &[(usize, usize, i64)]) -> Matrix {
    let mut matrix = identity(size);
    entries.iter().for_each(|&(i, j, entry)| matrix[i][j] = entry.rem_euclid(PRIME as i64) as u64);
    matrix
}

/// A presentation, with a matrix and its inverse for each generator. Over the reals they are faithful.
struct Linear {
    text: String,
    matrices: Vec<[Matrix; 2]>,
}

/// The reflections of Tits' representation. `orders` has the order of each product of two, and 0 for infinity.
fn reflections(rank: usize, orders: impl Fn(usize, usize) -> u64) -> Vec<Matrix> {
    let twice_cosine = |m: u64| match m {
        0 => 2,
        m => {
            let root = power(PRIMITIVE_ROOT, (PRIME - 1) / (2 * m));
            assert_eq!(power(root, m), PRIME - 1);
            (root + power(root, 2 * m - 1)) % PRIME
        }
    };
    let reflection = |i: usize| {
        let mut matrix = identity(rank);
        matrix[i] = (0..rank)
            .map(|j| if i == j { PRIME - 1 } else { twice_cosine(orders(i.min(j), i.max(j))) })
            .collect();
        matrix
    };
    (0..rank).map(reflection).collect()
}

fn presentation(rank: usize, relators: impl IntoIterator<Item = String>) -> String {
    let names: Vec<String> = (0..rank).map(|x| format!("x{x}")).collect();
    format!("<{} | {}>", names.join(", "), relators.into_iter().collect::<Vec<_>>().join(", "))
}

fn pairs(rank: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..rank).flat_map(|j| (0..j).map(move |i| (i, j)))
}

fn coxeter(rank: usize, orders: impl Fn(usize, usize) -> u64) -> Linear {
    let squares = (0..rank).map(|i| format!("x{i}^2"));
    let products = pairs(rank).filter(|&(i, j)| orders(i, j) > 0);
    let text =
        presentation(rank, squares.chain(products.map(|(i, j)| format!("(x{i} x{j})^{}", orders(i, j)))));
    Linear { text, matrices: reflections(rank, orders).into_iter().map(|s| [s.clone(), s]).collect() }
}

/// The group of the reflections in the sides of a polygon whose angles are π/m.
fn polygon(angles: &[u64]) -> Linear {
    let last = angles.len() - 1;
    coxeter(angles.len(), |i, j| match j - i {
        1 => angles[i],
        gap if gap == last => angles[last],
        _ => 0,
    })
}

/// The rotations of the triangle group (p, q, r).
fn rotations([p, q, r]: [u64; 3]) -> Linear {
    let s = reflections(3, |i, j| [p, r, q][i + j - 1]);
    let matrices = [0, 1].map(|i| [product(&s[i], &s[i + 1]), product(&s[i + 1], &s[i])]);
    Linear { text: format!("<x0, x1 | x0^{p}, x1^{q}, (x0 x1)^{r}>"), matrices: matrices.into() }
}

/// A right-angled Artin group lies in the right-angled Coxeter group that has two reflections for each generator.
fn artin(rank: usize, commute: impl Fn(usize, usize) -> bool) -> Linear {
    let s = reflections(2 * rank, |i, j| if i / 2 != j / 2 && commute(i / 2, j / 2) { 2 } else { 0 });
    let edges = pairs(rank).filter(|&(i, j)| commute(i, j));
    Linear {
        text: presentation(rank, edges.map(|(i, j)| format!("[x{i}, x{j}]"))),
        matrices: s.chunks(2).map(|s| [product(&s[0], &s[1]), product(&s[1], &s[0])]).collect(),
    }
}

/// A group of elementary matrices, with a generator for each of these places.
fn elementary(size: usize, places: &[(usize, usize)]) -> Linear {
    let relator = |(x, y): (usize, usize)| {
        let number = |place| places.iter().position(|&other| other == place).unwrap();
        match (places[x], places[y]) {
            ((i, j), (k, l)) if j == k => format!("[x{x}, x{y}] = x{}", number((i, l))),
            ((i, j), (k, l)) if l == i => format!("[x{y}, x{x}] = x{}", number((k, j))),
            _ => format!("[x{x}, x{y}]"),
        }
    };
    Linear {
        text: presentation(places.len(), pairs(places.len()).map(relator)),
        matrices: places
            .iter()
            .map(|&(i, j)| [1, -1].map(|entry| with_entries(size, &[(i, j, entry)])))
            .collect(),
    }
}

/// Two half turns, each followed by a shift along its axis.
fn hantzsche_wendt() -> Linear {
    let x = |shift| with_entries(4, &[(1, 1, -1), (2, 2, -1), (0, 3, shift), (1, 3, 1)]);
    let y = |shift| with_entries(4, &[(0, 0, -1), (2, 2, -1), (1, 3, shift), (2, 3, 1)]);
    let text = "<x0, x1 | x0 x1^2 X0 x1^2, x1 x0^2 X1 x0^2>".into();
    Linear { text, matrices: vec![[x(1), x(-1)], [y(1), y(-1)]] }
}

fn is_on_a_pentagon(i: usize, j: usize) -> bool {
    matches!(j - i, 1 | 4)
}

fn linear_groups() -> Vec<Linear> {
    let mut groups = vec![
        artin(5, is_on_a_pentagon),
        artin(4, |i, j| i < 2 && j >= 2),
        polygon(&[2; 5]),
        polygon(&[2, 3, 2, 4]),
        polygon(&[3, 3, 3]),
        polygon(&[2, 3, 7]),
        rotations([2, 3, 7]),
        rotations([2, 4, 4]),
        rotations([3, 4, 4]),
        elementary(4, &pairs(4).collect::<Vec<_>>()),
        hantzsche_wendt(),
        coxeter(4, |i, j| if j - i == 1 { [5, 3, 3][i] } else { 2 }),
    ];
    if cases(0, 1) == 1 {
        groups.extend(
            [[2, 3, 6], [3, 3, 3], [2, 3, 8], [3, 3, 4], [2, 4, 5], [5, 5, 5], [4, 6, 8]].map(rotations),
        );
        groups.extend([&[2, 4, 4][..], &[2, 4, 5], &[3, 3, 4], &[3, 4, 5, 2, 3], &[2; 6]].map(polygon));
        groups.push(coxeter(4, |i, j| if j - i == 1 { [3, 4, 3][i] } else { 2 }));
        groups.push(artin(6, |i, j| (i * i + j) % 3 != 0));
        groups.push(elementary(5, &pairs(5).collect::<Vec<_>>()));
    }
    groups
}

impl Linear {
    fn matrix(&self, word: &Word) -> Matrix {
        let start = identity(self.matrices[0][0].len());
        letters(word)
            .iter()
            .fold(start, |m, &(x, sign)| product(&m, &self.matrices[x][usize::from(sign < 0)]))
    }

    /// The sizes of the spheres, until the ball has so many elements.
    fn spheres(&self, most: usize) -> Vec<usize> {
        let (mut sphere, mut sizes) = (vec![self.matrix(&Word::default())], Vec::new());
        let mut ball: HashSet<Matrix> = sphere.iter().cloned().collect();
        while ball.len() < most && !sphere.is_empty() {
            let neighbours =
                sphere.iter().flat_map(|m| self.matrices.iter().flatten().map(|x| product(m, x)));
            sphere = neighbours.filter(|m| ball.insert(m.clone())).collect();
            sizes.push(sphere.len());
        }
        sizes
    }
}

fn spheres(group: &AnyGroup, radius: usize) -> Vec<usize> {
    let mut spheres = Spheres::new(group).unwrap();
    (0..radius).map(|_| spheres.grow().unwrap()).collect()
}

#[test]
fn words_normal_forms_orders_and_growth_agree_with_matrices() {
    let mut random = Random::new(5);
    for linear in linear_groups() {
        let (text, one) = (&linear.text, linear.matrix(&Word::default()));
        let group = group(text);
        let relators = group.relators().unwrap();
        assert!(relators.iter().all(|relator| linear.matrix(relator) == one), "{text}");
        let sizes = linear.spheres(cases(300, 2000));
        assert_eq!(spheres(&group, sizes.len()), sizes, "{text}");

        let mut forms = HashMap::new();
        for length in (0..12).cycle().take(cases(48, 240)) {
            let mut word = random.letters(group.rank(), length * length / 3);
            random.insert_relators(&mut word, &relators, length);
            let word: Word = word.into_iter().collect();
            let (g, matrix) = (group.evaluate(&word).unwrap(), linear.matrix(&word));
            let form = group.normal_form(&g).unwrap();
            assert_eq!(group.is_identity(&g).unwrap(), matrix == one, "{text}: {word:?}");
            assert_eq!(linear.matrix(&group.word(&g).unwrap()), matrix, "{text}: {word:?}");
            assert_eq!(linear.matrix(form.word()), matrix, "{text}: {word:?}");
            assert_eq!(*forms.entry(matrix.clone()).or_insert(form.clone()), form, "{text}: {word:?}");
            let mut powers =
                std::iter::successors(Some(matrix.clone()), |m| Some(product(m, &matrix))).take(60);
            let order =
                powers.position(|m| m == one).map_or(Order::Infinite, |n| Order::Finite((n + 1).into()));
            assert_eq!(group.order_of(&g).unwrap(), order, "{text}: {word:?}");
        }
    }
}

#[test]
fn conjugates_are_found_and_other_traces_are_no_conjugates() {
    let trace = |m: Matrix| (0..m.len()).map(|i| m[i][i]).sum::<u64>() % PRIME;
    let (mut random, mut unanswered, mut asked) = (Random::new(6), 0, 0);
    for linear in linear_groups() {
        let (text, group) = (&linear.text, group(&linear.text));
        for length in (1..6).cycle().take(cases(5, 15)) {
            let [u, v, c]: [Word; 3] =
                [(); 3].map(|()| random.letters(group.rank(), length).into_iter().collect());
            let conjugate = c.clone().then(&u).then(&c.inverse());
            for (other, is_conjugate) in [(conjugate, true), (v, false)] {
                let [g, h] = [&u, &other].map(|word| group.evaluate(word).unwrap());
                asked += 1;
                match group.conjugator(&g, &h) {
                    Ok(Some(c)) => {
                        let c = linear.matrix(&group.word(&c).unwrap());
                        assert_eq!(
                            product(&c, &linear.matrix(&u)),
                            product(&linear.matrix(&other), &c),
                            "{text}"
                        );
                        assert_eq!(trace(linear.matrix(&u)), trace(linear.matrix(&other)));
                    }
                    Ok(None) => assert!(!is_conjugate, "{text}: {u:?} and {other:?}"),
                    Err(error) => {
                        assert!(matches!(error, britton::Error::NoMethod(_)), "{text}: {error}");
                        unanswered += 1;
                    }
                }
            }
        }
    }
    assert!(20 * unanswered <= asked, "{unanswered} of {asked}");
}

/// The first coefficients of a quotient of two polynomials, after the constant one.
fn series(numerator: &[i64], denominator: &[i64], count: usize) -> Vec<usize> {
    let mut terms = Vec::<i64>::new();
    for n in 0..=count {
        let earlier: i64 = denominator[1..].iter().zip(terms.iter().rev()).map(|(d, term)| d * term).sum();
        terms.push(numerator.get(n).unwrap_or(&0) - earlier);
    }
    terms[1..].iter().map(|&term| term as usize).collect()
}

#[test]
fn growth_follows_the_published_series() {
    for (linear, numerator, denominator, radius) in [
        // By Steinberg's formula. The denominator for (2,3,7) is Lehmer's polynomial (Cannon and Wagreich).
        (
            polygon(&[2, 3, 7]),
            &[1, 4, 8, 11, 12, 12, 12, 11, 8, 4, 1][..],
            &[1, 1, 0, -1, -1, -1, -1, -1, 0, 1, 1][..],
            20,
        ),
        (polygon(&[2; 5]), &[1, 2, 1], &[1, -3, 1], 7),
        // Bott's formula, for the affine group of type A₂.
        (polygon(&[3, 3, 3]), &[1, 1, 1], &[1, -2, 1], 12),
        // Chiswell's formula, from the cliques of the graph.
        (artin(5, is_on_a_pentagon), &[1, 2, 1], &[1, -8, 11], 4),
        (artin(4, |i, j| i < 2 && j >= 2), &[1, 2, 1], &[1, -6, 9], 5),
    ] {
        assert_eq!(
            spheres(&group(&linear.text), radius),
            series(numerator, denominator, radius),
            "{}",
            linear.text
        );
    }
}

#[test]
fn large_finite_groups_have_their_orders() {
    // The Coxeter groups of types A₁₀, B₈ and E₇.
    let e7 = |i: usize, j: usize| if (j - i == 1 && j < 6) || (i, j) == (2, 6) { 3 } else { 2 };
    let path = |first: u64| move |i: usize, j: usize| if j - i > 1 { 2 } else { [first, 3][i.min(1)] };
    let groups =
        [(coxeter(7, e7), 2_903_040), (coxeter(10, path(3)), 39_916_800), (coxeter(8, path(4)), 10_321_920)];
    for (linear, order) in groups.into_iter().take(cases(1, 3)) {
        assert_eq!(group(&linear.text).size(), Ok(Order::Finite(order.into())));
    }
}

#[test]
fn towers_pass_through_products_and_lattices() {
    let product = group("<a, t, x, y | t a T = a^2, [a, x], [a, y], [t, x], [t, y]>");
    assert!(trivial(&product, "(t x)^tower(9) a (t x)^-tower(9) a^-tower(10)"));
    assert!(!trivial(&product, "[(t x)^tower(9), a y]"));
    let unitriangular = group(&elementary(4, &pairs(4).collect::<Vec<_>>()).text);
    assert!(trivial(&unitriangular, "[x0^tower(9), x2^3] x1^(-3 * tower(9))"));
    let wallpaper = group(&rotations([2, 4, 4]).text);
    assert!(trivial(&wallpaper, "[(x0 x1^2)^tower(9), x1 x0 x1]"));
    assert!(!trivial(&wallpaper, "[(x0 x1^2)^tower(9), x1]"));
}

#[test]
fn the_subgroups_on_some_generators_are_decided() {
    let pentagon = group(&artin(5, is_on_a_pentagon).text);
    let path = pentagon.subgroup_of(&["x0", "x1", "x2"]).unwrap();
    assert!(path.contains(&pentagon.parse("x3 x2^tower(9) X3 x4 x0 X4").unwrap()).unwrap());
    assert!(!path.contains(&pentagon.parse("x3 x1 X3").unwrap()).unwrap());
    let triangle = group(&polygon(&[2, 3, 7]).text);
    let rotations = triangle.subgroup_of(&["x0 x1", "x1 x2"]).unwrap();
    assert_eq!(rotations.index(), Ok(Order::Finite(2.into())));
}

/// In Sage's presentation the x's do not commute, and nor do the y's. Each y is a stable letter over ⟨x1, x2, z⟩.
#[test]
fn several_stable_letters_may_extend_one_base() {
    let group = group(
        "<x1, x2, y1, y2, z | [x1, y1] = z, [x2, y2] = z, [x1, y2], [x2, y1], [z, x1], [z, x2], [z, y1], [z, y2]>",
    );
    assert!(trivial(&group, "[x1 x2^3 x1, y2 y1 y2] z^-8"));
    assert!(trivial(&group, "[[x1, x2], y1 y2^2]"));
    assert!(!trivial(&group, "[x1, x2]") && !trivial(&group, "[y1, y2]") && !trivial(&group, "z^5"));
}
