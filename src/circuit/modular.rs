//! Arithmetic modulo a machine word, and Euler's φ.

use num_integer::Integer as _;

/// Trial division removes these factors. As bases of the Miller–Rabin test they are exact below 2^64.
const SMALL_PRIMES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

/// `value` modulo `modulus`, in `0..modulus`.
pub fn reduce(value: i64, modulus: u64) -> u64 {
    if modulus.is_power_of_two() {
        return value as u64 & (modulus - 1);
    }
    let rest = value.unsigned_abs() % modulus;
    if value < 0 && rest != 0 { modulus - rest } else { rest }
}

/// The sum of two residues.
pub fn add(a: u64, b: u64, modulus: u64) -> u64 {
    if a >= modulus - b { a - (modulus - b) } else { a + b }
}

pub fn multiply(a: u64, b: u64, modulus: u64) -> u64 {
    (u128::from(a) * u128::from(b) % u128::from(modulus)) as u64
}

pub fn power(base: u64, mut exponent: u64, modulus: u64) -> u64 {
    let (mut power, mut square) = (1 % modulus, base);
    while exponent > 0 {
        if exponent % 2 == 1 {
            power = multiply(power, square, modulus);
        }
        square = multiply(square, square, modulus);
        exponent /= 2;
    }
    power
}

/// Euler's φ of a positive number. It takes about as many steps as the number's fourth root.
pub fn totient(n: u64) -> u64 {
    let (mut totient, mut rest) = (n, n);
    while rest > 1 {
        let prime = prime_factor(rest);
        totient -= totient / prime;
        while rest.is_multiple_of(prime) {
            rest /= prime;
        }
    }
    totient
}

/// Some prime that divides a number above 1.
fn prime_factor(mut n: u64) -> u64 {
    if let Some(prime) = SMALL_PRIMES.into_iter().find(|&prime| n.is_multiple_of(prime)) {
        return prime;
    }
    while !SMALL_PRIMES.into_iter().all(|base| is_strong_probable_prime(n, base)) {
        n = proper_factor(n);
    }
    n
}

/// One round of the Miller–Rabin test, for an odd number that does not divide the base.
fn is_strong_probable_prime(n: u64, base: u64) -> bool {
    let twos = (n - 1).trailing_zeros();
    let mut root = power(base, (n - 1) >> twos, n);
    if root == 1 {
        return true;
    }
    for _ in 0..twos {
        if root == n - 1 {
            return true;
        }
        root = multiply(root, root, n);
    }
    false
}

/// A proper factor of an odd composite number, by Pollard's rho method.
fn proper_factor(n: u64) -> u64 {
    let mut increment = 0;
    loop {
        increment += 1;
        let step = |x: u64| add(multiply(x, x, n), increment % n, n);
        let (mut slow, mut fast, mut factor) = (2, 2, 1);
        while factor == 1 {
            slow = step(slow);
            fast = step(step(fast));
            factor = slow.abs_diff(fast).gcd(&n);
        }
        if factor != n {
            return factor;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_totient_counts_the_coprime_residues() {
        for n in 1..2000_u64 {
            assert_eq!(totient(n), (1..=n).filter(|k| k.gcd(&n) == 1).count() as u64, "{n}");
        }
    }

    #[test]
    fn large_primes_their_products_and_pseudoprimes_are_factored() {
        let (p, r) = (4_294_967_291, 4_294_967_279);
        assert_eq!(totient(p * r), (p - 1) * (r - 1));
        assert_eq!(totient(p * p), p * (p - 1));
        assert_eq!(totient(u64::MAX - 58), u64::MAX - 59);
        // This product passes the test for every prime base up to 31.
        assert_eq!(totient(149_491 * 747_451 * 34_233_211), 149_490 * 747_450 * 34_233_210);
    }
}
