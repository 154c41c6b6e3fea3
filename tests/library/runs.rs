//! High powers of a stable letter, against formulas and big integers.

use britton::reexports::num_bigint::BigInt;
use britton::{Group, Limit, Parse};

use crate::common::{group, trivial};

/// In Sol, tⁿ a t⁻ⁿ = a^F(2n+1) b^F(2n) for the Fibonacci numbers F.
#[test]
fn sol_is_crossed_by_powers_of_its_matrix() {
    let sol = group("<a,b,t | ab = ba, taT = a^2 b, tbT = ab>");
    let (mut x, mut y) = (BigInt::from(1), BigInt::ZERO);
    for n in 1..=3000 {
        (x, y) = (2 * &x + &y, &x + &y);
        if [100, 128, 129, 1023, 3000].contains(&n) {
            assert!(trivial(&sol, &format!("t^{n} a T^{n} A^{x} B^{y}")), "{n}");
            assert!(trivial(&sol, &format!("T^{n} a^{x} b^{y} t^{n} A")), "{n}");
            assert!(!trivial(&sol, &format!("t^{n} b T^{n} A^{x} B^{y}")), "{n}");
        }
    }
    assert_eq!(sol.parse("t^(10^12) a T^(10^12)").unwrap_err().limit(), Some(Limit::Memory));
}

#[test]
fn an_element_that_does_not_grow_with_the_others_crosses_any_run() {
    let group = group("<a,b,z,t | [a,b], [a,z], [b,z], taT = a^2 b, tbT = ab, tzT = Z>");
    assert!(trivial(&group, "t^tower(9) z T^tower(9) Z"));
    assert!(trivial(&group, "t^(10^12 + 1) z T^(10^12 + 1) z"));
}

#[test]
fn polynomial_growth_allows_exponents_of_many_digits() {
    let heisenberg = group("<x,y,z | xyXY = z, xz = zx, yz = zy>");
    assert!(trivial(&heisenberg, "[x^(10^12), y^(10^12)] Z^(10^24)"));
    assert!(trivial(&heisenberg, "[x^(3^100), Y^(2^70)] z^(3^100 * 2^70)"));
    assert!(!trivial(&heisenberg, "[x^(10^12), y^(10^12)] Z^(10^24 + 1)"));
    let gersten = group("<a,b,c,t | ta = at, tbT = ba, tcT = ca^2>");
    assert!(trivial(&gersten, "t^(10^9) c T^(10^9) A^(2 * 10^9) C"));
    assert!(!trivial(&gersten, "t^(10^9) c T^(10^9) A^(10^9) C"));
}

/// An ascending extension of a free group, in which t² raises a and b to the fourth power.
#[test]
fn a_free_group_whose_images_stay_short_is_crossed_by_doubling() {
    let group = group("<a,b,t | taT = b^2, tbT = a^2>");
    assert!(trivial(&group, "t^20000 a b T^20000 B^(2^20000) A^(2^20000)"));
    assert!(!trivial(&group, "t^20001 a b T^20001 B^(2^20001) A^(2^20001)"));
}

#[test]
fn a_conjugate_of_b_in_a_higher_baumslag_group_takes_a_tower() {
    for (name, s) in
        [("baumslag(2,4)", 2), ("baumslag(2,4)", 3), ("baumslag(3,-6)", 6), ("baumslag(4,2)", -1)]
    {
        let group = group(name);
        let power = group.parse(&format!("(b a^({s}) T^({s}))^tower(9)")).unwrap();
        let expected = group.parse(&format!("t^({s}) b^tower(9) T^({s})")).unwrap();
        assert!(group.equal(&power, &expected).unwrap(), "{name}: {s}");
    }
}
