//! Subgroups that are decided by folding, by retracts and by heights.

use britton::groups::Free;
use britton::laws::Laws;
use britton::{
    AnyElement, AnyGroup, Budget, Circuit, Group, HnnExtension, Integer, Limit, Membership, NormalForms,
    Order, Parse, Presentation, Progression, Result, Spell, Subgroup, Subgroups, Syllables, Word,
};
use num_traits::Zero;

use crate::common::{Random, cases, group, letters};

/// Graphs of finite, cyclic and free groups over finite or cyclic edge groups.
const FOLDED: [&str; 12] = [
    "sl2z",
    "psl2z",
    "bs(1,2)",
    "bs(2,3)",
    "bs(2,-2)",
    "bs(4,2)",
    "torus(2,3)",
    "torus(4,6)",
    "surface(2)",
    "<x, y, s, r | x^6, y^4, s x^3 S = y^2, r x R = x^5>",
    "<x, y, s | x^2 = y^3, s x S = y^2>",
    "<a, t, z | t a T = a^2, z^2>",
];

fn few() -> Laws {
    let mut laws = Laws::default();
    (laws.cases, laws.size) = (12, 6);
    laws
}

fn random_word(rank: usize, longest: usize, random: &mut Random) -> Word {
    let length = 1 + random.below(longest);
    Word::new(random.letters(rank, length))
}

/// Tells whether the word is a member, and checks the witness if so.
#[track_caller]
fn is_member(group: &AnyGroup, subgroup: &Subgroup<AnyElement>, word: &Word) -> bool {
    let g = group.evaluate(word).unwrap();
    let witness = subgroup.express(&g).unwrap();
    assert_eq!(subgroup.contains(&g), Ok(witness.is_some()));
    witness
        .inspect(|witness| assert!(group.equal(&subgroup.evaluate(group, witness).unwrap(), &g).unwrap()))
        .is_some()
}

/// A permutation for each generator.
struct Action(Vec<Vec<usize>>);

impl Action {
    /// Draws permutations until the relators hold.
    fn random(rank: usize, relators: &[Word], degree: usize, random: &mut Random) -> Option<Self> {
        let mut draws = (0..2000).map(|_| {
            let mut action = Self(vec![(0..degree).collect(); rank]);
            action.0.iter_mut().for_each(|permutation| random.shuffle(permutation));
            action
        });
        draws.find(|action| relators.iter().all(|r| (0..degree).all(|point| action.image(point, r) == point)))
    }

    fn image(&self, mut point: usize, word: &Word) -> usize {
        for (x, sign) in letters(word) {
            let permutation = &self.0[x];
            point = if sign > 0 {
                permutation[point]
            } else {
                permutation.iter().position(|&p| p == point).unwrap()
            };
        }
        point
    }

    /// The length of the orbit of 0, and Schreier's generators of its stabiliser.
    fn stabiliser(&self) -> (usize, Vec<Word>) {
        let (mut orbit, mut generators) = (vec![(0, Word::default())], Vec::new());
        let mut next = 0;
        while let Some((point, way)) = orbit.get(next).cloned() {
            for (x, permutation) in self.0.iter().enumerate() {
                let further = way.clone().then(&Word::from([(x, 1)]));
                match orbit.iter().find(|known| known.0 == permutation[point]) {
                    Some(known) => generators.push(further.then(&known.1.inverse())),
                    None => orbit.push((permutation[point], further)),
                }
            }
            next += 1;
        }
        (orbit.len(), generators)
    }
}

#[test]
fn a_stabiliser_has_the_members_and_the_index_that_its_action_gives() {
    let (mut random, mut proper) = (Random::new(1), 0);
    for name in FOLDED {
        let group = group(name);
        let (rank, relators) = (group.rank(), Presentation::of(&group).unwrap().relators);
        for round in 0..cases(8, 40) {
            let Some(action) = Action::random(rank, &relators, 2 + round % 4, &mut random) else { continue };
            let (index, generators) = action.stabiliser();
            let subgroup = group.subgroup_of(&generators).unwrap();
            assert_eq!(subgroup.index(), Ok(Order::Finite(index.into())), "{name}: {generators:?}");
            for _ in 0..20 {
                let word = random_word(rank, 20, &mut random);
                assert_eq!(
                    is_member(&group, &subgroup, &word),
                    action.image(0, &word) == 0,
                    "{name}: {word:?}"
                );
            }
            proper += usize::from(index > 1);
        }
    }
    assert!(proper >= 40, "only {proper} subgroups were proper");
}

#[test]
fn a_subgroup_of_a_free_subgroup_is_decided_as_in_a_free_group() {
    let (mut random, free) = (Random::new(2), Free::new(2, Circuit::default()).unwrap());
    for (name, basis) in [
        ("sl2z", ["(s u)^2", "(s U)^2"]),
        ("surface(2)", ["a1 b2", "b1 a2^2"]),
        ("torus(2,3)", ["a b A B", "a b^2 A B^2"]),
        ("bs(2,3)", ["t", "a t A"]),
    ] {
        let group = group(name);
        let basis = basis.map(|text| group.word(&group.parse(text).unwrap()).unwrap());
        let image = |word: &Word| {
            let factor =
                |(x, sign): (usize, i64)| if sign > 0 { basis[x].clone() } else { basis[x].inverse() };
            letters(word)
                .into_iter()
                .map(factor)
                .fold(Word::default(), |product, factor| product.then(&factor))
        };
        for round in 0..cases(15, 100) {
            let generators: Vec<_> = (0..2 + round % 2).map(|_| random_word(2, 6, &mut random)).collect();
            let expected = free.subgroup_of(&generators).unwrap();
            let subgroup = group.subgroup_of(&generators.iter().map(image).collect::<Vec<_>>()).unwrap();
            for _ in 0..20 {
                let word = random_word(2, 8, &mut random);
                let is_inside = expected.contains(&free.evaluate(&word).unwrap()).unwrap();
                assert_eq!(is_member(&group, &subgroup, &image(&word)), is_inside, "{name}: {generators:?}");
            }
        }
    }
}

#[test]
fn every_subgroup_of_these_groups_is_decided_and_obeys_the_laws() {
    let mut random = Random::new(3);
    for name in FOLDED {
        let group = group(name);
        for round in 0..cases(1, 12) {
            let generators: Vec<_> =
                (0..2 + round % 2).map(|_| random_word(group.rank(), 6, &mut random)).collect();
            assert!(group.subgroup_of(&generators).unwrap().relators().is_ok(), "{name}: {generators:?}");
            few()
                .check_subgroup(&group, &generators)
                .unwrap_or_else(|flaw| panic!("{name}: {generators:?}: {flaw}"));
        }
    }
}

/// The matrix of a word in s and u.
fn matrix(word: &Word) -> [i64; 4] {
    let mut product = [1, 0, 0, 1];
    for (x, sign) in letters(word) {
        let [p, q, r, s] = [[0, -1, 1, 0], [0, -1, 1, 1]][x];
        let [p, q, r, s] = if sign > 0 { [p, q, r, s] } else { [s, -q, -r, p] };
        let [a, b, c, d] = product;
        product = [a * p + b * r, a * q + b * s, c * p + d * r, c * q + d * s];
    }
    product
}

#[test]
fn sanovs_subgroup_is_an_edge_that_its_congruences_describe() {
    let (mut random, modular) = (Random::new(4), group("sl2z"));
    let generators = ["(s u)^2", "(s U)^2"];
    assert_eq!(modular.subgroup_of(&generators).unwrap().index(), Ok(Order::Finite(12.into())));
    let extension = HnnExtension::along(modular, "r", generators.map(|word| (word, word))).unwrap();
    let mut members = 0;
    for _ in 0..400 {
        let word = random_word(2, 24, &mut random);
        let [a, b, c, d] = matrix(&word);
        let is_inside = [(a - 1) % 4, b % 2, c % 2, (d - 1) % 4] == [0; 4];
        let commutator =
            extension.commutator(&extension.evaluate(&word).unwrap(), &extension.parse("r").unwrap());
        assert_eq!(extension.is_identity(&commutator.unwrap()), Ok(is_inside), "{word:?}");
        members += usize::from(is_inside);
    }
    assert!(members >= 10);
}

#[test]
fn subgroups_of_the_heisenberg_group_agree_with_its_matrices() {
    let (mut random, heisenberg) = (Random::new(5), group("<x, y, z | x y X Y = z, [x, z], [y, z]>"));
    for (m, n) in [(1, 1), (2, 3), (2, 2), (1, 4)] {
        let subgroup = heisenberg.subgroup_of(&[Word::from([(0, m)]), Word::from([(1, n)])]).unwrap();
        assert_eq!(subgroup.index(), Ok(Order::Finite((m * m * n * n).into())));
        for _ in 0..300 {
            let (word, mut entries) = (random_word(3, 14, &mut random), [0; 3]);
            for (x, sign) in letters(&word) {
                entries[x] += sign;
                entries[2] += if x == 1 { sign * entries[0] } else { 0 };
            }
            let is_inside = [entries[0] % m, entries[1] % n, entries[2] % (m * n)] == [0; 3];
            assert_eq!(is_member(&heisenberg, &subgroup, &word), is_inside, "{word:?}");
        }
    }
}

#[test]
fn vertex_groups_and_retracts_take_towers_and_obey_the_laws() {
    for (name, generators, member, stranger) in [
        ("baumslag", &["a", "t"][..], "B t^tower(9) b", "B a^tower(9) b"),
        ("baumslag(2,4)", &["a", "t"], "b a^tower(9) B", "b t^tower(9) B"),
        ("higman", &["a1", "a2"], "a3 a2^tower(9) A3", "A3 a2^(tower(9) + 1) a3"),
        ("higman", &["a4", "a1"], "a2 a1^tower(9) A2 a4", "a2 a4 A2"),
        ("higman", &["a1", "a2", "a3"], "a4 a3^tower(9) A4", "A4 a3^(tower(9) + 1) a4"),
        ("<a, b, c | [a, b], [b, c]>", &["a", "c"], "b a^tower(9) c B", "a b"),
        ("bs(1,2)", &["a^3", "t"], "a^(tower(9) - 1)", "a^tower(9)"),
        ("bs(2,3)", &["a^5", "t^2", "t^3"], "t^tower(9)", "t^tower(9) a"),
    ] {
        let group = group(name);
        let subgroup = group.subgroup_of(generators).unwrap();
        assert_eq!(subgroup.contains(&group.parse(member).unwrap()), Ok(true), "{name}: {member}");
        assert_eq!(subgroup.contains(&group.parse(stranger).unwrap()), Ok(false), "{name}: {stranger}");
        few().check_subgroup(&group, generators).unwrap_or_else(|flaw| panic!("{name}: {flaw}"));
    }
}

#[test]
fn folding_is_charged_to_the_budget() {
    let (mut random, budget) = (Random::new(6), Budget::new(1 << 20));
    let surface = AnyGroup::from_text("surface(2)", Default::default(), &budget).unwrap();
    let generators = [0; 2].map(|_| surface.evaluate(&Word::new(random.letters(4, 3000))).unwrap());
    assert_eq!(surface.subgroup(&generators).unwrap_err().limit(), Some(Limit::Memory));
}

/// The integers, as a user might write them. `is_flawed` doubles the period of the exponents.
#[derive(Clone, Debug)]
struct Line {
    circuit: Circuit,
    is_flawed: bool,
}

/// The multiples of a number, with a word for that number.
struct Multiples(Line, Vec<Integer>, Integer, Vec<Integer>);

impl Group for Line {
    type Element = Integer;

    fn generators(&self) -> Vec<String> {
        vec!["a".into()]
    }

    fn circuit(&self) -> &Circuit {
        &self.circuit
    }

    fn generator(&self, _: usize) -> Result<Integer> {
        Ok(1.into())
    }

    fn identity(&self) -> Integer {
        Integer::zero()
    }

    fn multiply(&self, g: &mut Integer, h: Integer) -> Result<()> {
        self.circuit.add(g, &h).map(|sum| *g = sum)
    }

    fn invert(&self, g: &mut Integer) -> Result<()> {
        self.circuit.negate(g).map(|negative| *g = negative)
    }

    fn is_identity(&self, g: &Integer) -> Result<bool> {
        Ok(g.is_zero())
    }

    fn power(&self, g: Integer, n: &Integer) -> Result<Integer> {
        self.circuit.multiply(&g, n)
    }
}

impl Spell for Line {
    fn spell(&self, g: &Integer, out: &mut Syllables) -> Result<()> {
        out(0, g.clone())
    }
}

impl NormalForms for Line {}

impl Subgroups for Line {
    fn subgroup(&self, generators: &[Integer]) -> Result<Subgroup<Integer>> {
        // Euclid's algorithm, with the coefficients of each remainder.
        let (mut divisor, mut coefficients) = (Integer::zero(), vec![Integer::zero(); generators.len()]);
        for (index, generator) in generators.iter().enumerate() {
            let mut other: Vec<Integer> =
                (0..generators.len()).map(|i| u8::from(i == index).into()).collect();
            let mut rest = generator.clone();
            while !rest.is_zero() {
                let remainder = self.circuit.remainder(&divisor, &rest)?;
                let times = self.circuit.divide(&(&divisor - &remainder), &rest)?;
                let next = coefficients.iter().zip(&other).map(|(own, other)| own - &times * other).collect();
                (divisor, coefficients, rest, other) = (rest, other, remainder, next);
            }
        }
        Ok(Subgroup::new(
            generators.to_vec(),
            Multiples(self.clone(), generators.to_vec(), divisor, coefficients),
        ))
    }
}

impl Membership<Integer> for Multiples {
    fn express(&self, g: &Integer) -> Result<Option<Word>> {
        if !self.representative(g)?.is_zero() {
            return Ok(None);
        }
        let times = if g.is_zero() { g.clone() } else { self.0.circuit.divide(g, &self.2)? };
        Ok(Some(Word::new(self.3.iter().map(|coefficient| coefficient * &times).enumerate())))
    }

    fn relators(&self) -> Result<Vec<Word>> {
        let mut relators = Vec::new();
        for (i, generator) in self.1.iter().enumerate() {
            relators.extend(self.express(generator)?.map(|word| word.then(&Word::from([(i, -1)]))));
            relators.extend((0..i).map(|j| Word::from([(i, 1), (j, 1), (i, -1), (j, -1)])));
        }
        Ok(relators)
    }

    fn representative(&self, g: &Integer) -> Result<Integer> {
        if self.2.is_zero() { Ok(g.clone()) } else { self.0.circuit.remainder(g, &self.2) }
    }

    fn contains(&self, g: &Integer) -> Result<bool> {
        Ok(self.representative(g)?.is_zero())
    }

    fn exponents(&self, g: &Integer, u: &Integer) -> Result<Option<Progression>> {
        let right = Progression::solving(g, u, &self.2, &self.0.circuit)?;
        let factor = if self.0.is_flawed { 2 } else { 1 };
        Ok(right.map(|right| Progression::new(right.first, &(right.period * factor))))
    }
}

#[test]
fn a_users_own_group_takes_part_in_folding_and_the_kit_checks_that() {
    let line = |is_flawed| Line { circuit: Circuit::default(), is_flawed };
    assert_eq!(few().check_subgroup(&line(false), &["a^4", "a^6"]), Ok(()));
    let flaw = few().check_subgroup(&line(true), &["a^4", "a^6"]).unwrap_err();
    assert!(flaw.to_string().contains("`exponents`"), "{flaw}");

    let (mut random, built_in) = (Random::new(7), group("bs(2,3)"));
    let own = HnnExtension::along(line(false), "t", [("a^2", "a^3")]).unwrap();
    for _ in 0..30 {
        let generators = [0; 2].map(|_| random_word(2, 6, &mut random));
        let (subgroup, expected) =
            (own.subgroup_of(&generators).unwrap(), built_in.subgroup_of(&generators).unwrap());
        for _ in 0..20 {
            let word = random_word(2, 8, &mut random);
            assert_eq!(
                subgroup.contains(&own.evaluate(&word).unwrap()),
                Ok(is_member(&built_in, &expected, &word))
            );
        }
    }
}

/// Magnus' method is cut short for folding, and must get its turn again where folding has no answer.
#[test]
fn long_generators_are_decided_in_a_group_with_one_relator() {
    let mut random = Random::new(9);
    for (name, letters) in [("surface(2)", 4), ("<a, b, c | a b c A B^2 C a c>", 2)] {
        let group = group(name);
        let words = [(); 2].map(|()| Word::new(random.letters(letters, cases(300, 20_000))));
        let subgroup = group.subgroup_of(&words).unwrap();
        let member = group.evaluate(&words[1].inverse().then(&words[0])).unwrap();
        assert_eq!(subgroup.express(&member), Ok(Some(Word::from([(1, -1), (0, 1)]))), "{name}");
        assert_eq!(subgroup.contains(&group.generator(0).unwrap()), Ok(false), "{name}");
    }
}
