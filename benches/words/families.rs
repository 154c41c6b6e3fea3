//! Families of long words whose answers are known by construction.

use crate::common::Random;

/// A letter is a generator's number from 1, negated for its inverse.
pub type Letters = Vec<i8>;

const A: i8 = 1;
const B: i8 = 2;
const T: i8 = 3;

pub struct Family {
    pub name: &'static str,
    pub trivial: bool,
    pub build: fn(usize, &mut Random) -> Letters,
}

/// For the first part of a family's name, its group and the generators that the letters 1, 2, ... stand for.
const GROUPS: [(&str, &str, &[&str]); 8] = [
    ("baumslag", "baumslag", &["a", "b", "t"]),
    ("higman", "higman", &["a1 ", "a2 ", "a3 ", "a4 "]),
    ("surface", "surface(2)", &["a1 ", "b1 ", "a2 ", "b2 "]),
    ("sl2z", "sl2z", &["s", "u"]),
    ("bs24", "bs(2,4)", &["a", "b", "t"]),
    ("g24", "baumslag(2,4)", &["a", "b", "t"]),
    ("hydra", "hydra(6)", &["a1 ", "a2 ", "a3 ", "a4 ", "a5 ", "a6 ", "t ", "p "]),
    ("path", "<a, b, c | b a B = a^2, c b C = b^2>", &["a", "b", "c"]),
];

impl Family {
    fn setting(&self) -> (&'static str, &'static [&'static str]) {
        let (_, group, names) = GROUPS.iter().find(|entry| self.name.starts_with(entry.0)).unwrap();
        (group, names)
    }

    pub fn group(&self) -> &'static str {
        self.setting().0
    }

    pub fn spell(&self, word: &[i8]) -> String {
        let names = self.setting().1;
        let capitals: Vec<String> = names.iter().map(|name| name.to_uppercase()).collect();
        let name = |&letter: &i8| {
            if letter > 0 { names[letter as usize - 1] } else { &capitals[-letter as usize - 1] }
        };
        word.iter().map(name).collect()
    }
}

fn inverse(word: &[i8]) -> Letters {
    word.iter().rev().map(|letter| -letter).collect()
}

fn conjugate(word: &[i8], by: &[i8]) -> Letters {
    [by, word, &inverse(by)].concat()
}

fn commutator(u: &[i8], v: &[i8]) -> Letters {
    [conjugate(v, u), inverse(v)].concat()
}

fn relators(higman: bool) -> Vec<Letters> {
    let doubling = |x: i8, y: i8| vec![y, x, -y, -x, -x];
    if higman {
        (1..=4).map(|p| doubling(p, p % 4 + 1)).collect()
    } else {
        vec![doubling(A, T), vec![B, A, -B, -T]]
    }
}

/// A freely reduced word in these generators.
fn reduced(generators: &[i8], length: usize, random: &mut Random) -> Letters {
    let mut word = Letters::new();
    while word.len() < length {
        let letter = random.pick(generators) * random.sign() as i8;
        if word.last() != Some(&-letter) {
            word.push(letter);
        }
    }
    word
}

/// A trivial word: a relator with more of the same between its letters.
fn nested(relators: &[Letters], length: usize, random: &mut Random) -> Letters {
    let mut relator = if random.sign() < 0 {
        inverse(&relators[random.below(relators.len())])
    } else {
        random.pick(relators).clone()
    };
    let turn = random.below(relator.len());
    relator.rotate_left(turn);
    let room = length.saturating_sub(relator.len());
    let mut cuts: Vec<usize> = (1..relator.len()).map(|_| random.below(room + 1)).chain([0, room]).collect();
    cuts.sort_unstable();
    let mut word = Letters::new();
    for (letter, gap) in relator.into_iter().zip(cuts.windows(2).map(|pair| pair[1] - pair[0])) {
        word.push(letter);
        word.extend(if gap >= 3 { nested(relators, gap, random) } else { Vec::new() });
    }
    word
}

fn random_conjugate(generators: &[i8], length: usize, random: &mut Random) -> Letters {
    let middle = [vec![1], nested(&relators(generators.len() == 4), 50, random)].concat();
    conjugate(&middle, &reduced(generators, length / 2, random))
}

/// t^τ(height).
fn baumslag_tower(height: u32) -> Letters {
    (0..height).fold(vec![T], |tower, _| conjugate(&conjugate(&[A], &tower), &[B]))
}

/// A power of t in G(2,4) whose exponent is a tower of this height.
fn doubled_tower(height: u32) -> Letters {
    (0..height).fold(vec![T], |tower, _| conjugate(&conjugate(&[A, A], &tower), &[B]))
}

/// a_p^τ(height).
fn higman_tower(p: i8, height: u32) -> Letters {
    if height == 0 { vec![p] } else { conjugate(&[p], &higman_tower(p % 4 + 1, height - 1)) }
}

/// Commuting blocks, up to half the length, and then their inverses in another order.
fn there_and_back(
    length: usize,
    random: &mut Random,
    mut block: impl FnMut(&mut Random) -> Letters,
) -> Letters {
    let (mut blocks, mut word) = (Vec::new(), Letters::new());
    while word.len() < length / 2 {
        blocks.push(block(random));
        word.extend(&blocks[blocks.len() - 1]);
    }
    random.shuffle(&mut blocks);
    word.extend(blocks.iter().flat_map(|block| inverse(block)));
    word
}

/// Many different giants, each a sum of a few towers.
fn sums(tower: fn(u32) -> Letters, base: &[i8], length: usize, random: &mut Random) -> Letters {
    let towers: Vec<Letters> = (0..7).map(tower).collect();
    there_and_back(length, random, |random| {
        let mut exponent = towers[5 + random.below(2)].clone();
        for _ in 0..1 + random.below(6) {
            let tower = random.pick(&towers);
            exponent.extend(if random.below(5) < 3 { tower.clone() } else { inverse(tower) });
        }
        conjugate(base, &exponent)
    })
}

/// a to the power with these bits, from the lowest.
fn binary(bits: impl Iterator<Item = bool>) -> Letters {
    let mut word: Letters = bits.flat_map(|bit| if bit { &[A, T][..] } else { &[T] }).copied().collect();
    word.extend(vec![-T; word.iter().filter(|&&letter| letter == T).count()]);
    word
}

fn dense(bits: usize, random: &mut Random) -> Letters {
    binary((0..bits).map(|_| random.sign() > 0))
}

fn ladder(length: usize, random: &mut Random) -> Letters {
    let mut word = [-B, T, B, T].repeat(length / 17);
    word.push(A);
    for _ in 0..length / 17 {
        word.extend(if random.sign() > 0 { &[-T, A, -B, T, B][..] } else { &[-T, -B, T, B] });
    }
    commutator(&word, &[A])
}

/// Trivial words that go to the one side of Higman's group and then to the other. The relators
/// are rotated, so that only Britton reduction removes them.
fn detours(length: usize) -> Letters {
    [3, -4, -3, -3, 4, 1, -2, -1, -1, 2].repeat(length / 10)
}

/// A long factor that almost lies in the free subgroup, left and entered again and again.
fn retest(length: usize, random: &mut Random) -> Letters {
    conjugate(&detours(length / 2), &[vec![4], reduced(&[1, 3], length / 4, random), vec![2]].concat())
}

/// A long element of the free subgroup, carried from side to side again and again.
fn shuttle(length: usize, random: &mut Random) -> Letters {
    let free = [vec![2, 1, -2], reduced(&[1, 3], length / 4, random)].concat();
    conjugate(&conjugate(&detours(length / 2), &free), &[2, 4])
}

/// One bit at a time is added at a random place of a heavy exponent.
fn middle(length: usize, random: &mut Random) -> Letters {
    let bits = length / 12;
    let edits = there_and_back(length / 2, random, |random| {
        let place = random.below(bits);
        conjugate(&[A], &conjugate(&binary((0..=bits.ilog2()).map(|bit| place >> bit & 1 == 1)), &[B]))
    });
    conjugate(&edits, &dense(bits, random))
}

/// t^(1 + D · 2^H) for heavy D and H, which is then an exponent itself.
fn storeys(length: usize, random: &mut Random) -> Letters {
    let heavy = conjugate(&dense(length / 64, random), &[B]);
    let upper = conjugate(&[vec![A], conjugate(&dense(length / 32, random), &heavy)].concat(), &[B]);
    commutator(&conjugate(&dense(length / 64, random), &upper), &[A])
}

/// An exponent with ever more giant digits, all shifted by a giant at each step.
fn horner(length: usize, _: &mut Random) -> Letters {
    let down = [inverse(&baumslag_tower(5)), vec![A]].concat();
    let word =
        [baumslag_tower(5).repeat(length / 4 / down.len()), down.repeat(length / 4 / down.len())].concat();
    commutator(&word, &[A])
}

/// The exponent 10101...01 · 2^70, every digit of whose compact form changes with the lowest.
fn ripple(length: usize, _: &mut Random) -> Letters {
    let flicker = [A, T, -A, -T, A].repeat(length / 10);
    conjugate(
        &conjugate(&flicker, &binary((0..length / 10).map(|bit| bit % 2 == 0))),
        &[vec![A], vec![T; 70]].concat(),
    )
}

/// Letters a, dropped along a random walk of t's that starts at the height of a tower.
fn walk(length: usize, random: &mut Random) -> Letters {
    let (mut word, mut height) = (Letters::new(), 0);
    while word.len() < length {
        let step = random.sign();
        height += step;
        word.push(T * step as i8);
        word.extend((random.sign() > 0).then_some(A));
    }
    word.extend(vec![-T * height.signum() as i8; height.unsigned_abs() as usize]);
    conjugate(&word, &baumslag_tower(6))
}

/// A conjugate of the first of so many generators.
fn conjugate_of_letter(generators: i8, length: usize, random: &mut Random) -> Letters {
    conjugate(&[1], &reduced(&(1..=generators).collect::<Letters>(), length / 2, random))
}

const HYDRA_T: i8 = 7;
const HYDRA_P: i8 = 8;

/// A member of the hydra subgroup that climbs through cosets of Ackermann size, fixes the last, and returns.
fn ackermann(length: usize, random: &mut Random) -> Letters {
    let ascent: Letters = (0..length / 4).map(|_| 2 + random.below(5) as i8).collect();
    commutator(&[HYDRA_P], &conjugate(&[2, HYDRA_T, 1, -2], &ascent))
}

/// A member of the hydra subgroup that grows by one generator between any two pinches.
fn growing_member(length: usize, random: &mut Random) -> Letters {
    let generators = reduced(&[1, 2, 3, 4, 5, 6], length / 6, random);
    let generator = |&a: &i8| if a > 0 { [a, HYDRA_T] } else { [-HYDRA_T, a] };
    let with_p: Letters = generators.iter().flat_map(|a| [&[HYDRA_P], &generator(a)[..]].concat()).collect();
    let member: Letters = generators.iter().flat_map(generator).collect();
    [with_p, vec![-HYDRA_P; generators.len()], inverse(&member)].concat()
}

const fn family(name: &'static str, trivial: bool, build: fn(usize, &mut Random) -> Letters) -> Family {
    Family { name, trivial, build }
}

pub const FAMILIES: [Family; 25] = [
    family("baumslag-random", false, |n, random| random_conjugate(&[A, B, T], n, random)),
    family("baumslag-relators", true, |n, random| nested(&relators(false), n, random)),
    family("baumslag-tower", true, |n, _| commutator(&[T], &baumslag_tower((n / 8).ilog2()))),
    family("baumslag-sums", true, |n, random| sums(baumslag_tower, &[A], n, random)),
    family("baumslag-dense", true, |n, random| {
        commutator(&conjugate(&dense(n / 10, random), &[B]), &conjugate(&dense(n / 10, random), &[B]))
    }),
    family("baumslag-shifted", true, |n, random| {
        commutator(&conjugate(&dense(n / 10, random), &baumslag_tower(6)), &dense(n / 10, random))
    }),
    family("baumslag-ladder", true, ladder),
    family("baumslag-middle", true, middle),
    family("baumslag-storeys", true, storeys),
    family("baumslag-horner", true, horner),
    family("baumslag-ripple", true, ripple),
    family("baumslag-walk", true, |n, random| commutator(&walk(n / 4, random), &walk(n / 4, random))),
    family("higman-random", false, |n, random| random_conjugate(&[1, 2, 3, 4], n, random)),
    family("higman-relators", true, |n, random| nested(&relators(true), n, random)),
    family("higman-tower", true, |n, _| commutator(&[1], &higman_tower(1, (n / 4).ilog2()))),
    family("higman-sums", true, |n, random| sums(|height| higman_tower(2, height), &[1], n, random)),
    family("higman-retest", true, retest),
    family("higman-shuttle", true, shuttle),
    family("surface-random", false, |n, random| conjugate_of_letter(4, n, random)),
    family("sl2z-random", false, |n, random| conjugate_of_letter(2, n, random)),
    family("path-random", false, |n, random| conjugate_of_letter(3, n, random)),
    family("bs24-dense", true, |n, random| {
        let doubled = |letter| if letter == A { vec![A, A] } else { vec![letter] };
        commutator(&dense(n / 6, random).into_iter().flat_map(doubled).collect::<Letters>(), &[A])
    }),
    family("g24-sums", true, |n, random| sums(doubled_tower, &[A, A], n, random)),
    family("hydra-ackermann", true, ackermann),
    family("hydra-pinches", true, growing_member),
];
