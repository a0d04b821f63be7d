//! Arithmetic modulo an odd prime at several points at once, in a form that compilers vectorise.
//! A residue a is stored as a·2^32, as Montgomery's reduction needs.

use std::array::from_fn;

use weyl_arith::field::PrimeField;

#[derive(Clone, Copy)]
pub struct Montgomery {
    pub field: PrimeField,
    p: u32,
    /// −1/p modulo 2^32.
    factor: u32,
    /// The stored forms of 1 and of 2^32.
    pub one: u32,
    radix: u32,
}

impl Montgomery {
    pub fn new(field: PrimeField) -> Montgomery {
        let p = field.modulus();
        let inverse = (0..4).fold(p, |x, _| x.wrapping_mul(2u32.wrapping_sub(p.wrapping_mul(x))));
        let one = field.reduce(1 << 32);
        Montgomery { field, p, factor: inverse.wrapping_neg(), one, radix: field.mul(one, one) }
    }

    /// From below 2p to below p.
    #[inline(always)]
    fn fold(self, a: u32) -> u32 {
        let less = a.wrapping_sub(self.p);
        less.wrapping_add(self.p & (less as i32 >> 31) as u32)
    }

    /// a / 2^32, for a below p·2^32.
    #[inline(always)]
    fn reduce(self, a: u64) -> u32 {
        let multiple = wide((a as u32).wrapping_mul(self.factor), self.p);
        self.fold((a.wrapping_add(multiple) >> 32) as u32)
    }

    pub fn stored(self, a: u32) -> u32 {
        self.reduce(wide(a, self.radix))
    }

    #[inline(always)]
    pub fn mul<const N: usize>(self, a: &[u32; N], b: &[u32; N]) -> [u32; N] {
        self.mul_add(a, b, &[0; N])
    }

    /// a·b + c.
    #[inline(always)]
    pub fn mul_add<const N: usize>(self, a: &[u32; N], b: &[u32; N], c: &[u32; N]) -> [u32; N] {
        let mut sum = *c;
        for i in 0..N {
            sum[i] = self.fold(self.reduce(wide(a[i], b[i])).wrapping_add(c[i]));
        }
        sum
    }

    /// a·b + c·d.
    #[inline(always)]
    pub fn dot<const N: usize>(self, [a, b, c, d]: [&[u32; N]; 4]) -> [u32; N] {
        let mut sum = [0; N];
        for i in 0..N {
            sum[i] = self.reduce(wide(a[i], b[i]).wrapping_add(wide(c[i], d[i])));
        }
        sum
    }

    pub fn neg<const N: usize>(self, a: &[u32; N]) -> [u32; N] {
        from_fn(|i| self.field.neg(a[i]))
    }

    pub fn pow<const N: usize>(self, a: &[u32; N], exponent: u32) -> [u32; N] {
        let Some(top) = exponent.checked_ilog2() else { return [self.one; N] };
        (0..top).rfold(*a, |power, bit| {
            let square = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 { self.mul(&square, a) } else { square }
        })
    }

    /// The plain inverses of the words, with one inversion; `None` if one of them is zero.
    pub fn plain_inverses<const N: usize>(self, a: &[u32; N]) -> Option<[u32; N]> {
        let (field, mut product) = (self.field, 1);
        let mut inverses: [u32; N] = from_fn(|i| {
            let before = product;
            product = field.mul(product, a[i]);
            before
        });
        let mut inverse = Some(field.inv(product)).filter(|&inverse| inverse != 0)?;
        for i in (0..N).rev() {
            inverses[i] = field.mul(inverses[i], inverse);
            inverse = field.mul(inverse, a[i]);
        }
        Some(inverses)
    }

    pub fn inverses<const N: usize>(self, a: &[u32; N]) -> Option<[u32; N]> {
        Some(self.plain_inverses(a)?.map(|inverse| self.stored(self.stored(inverse))))
    }
}

#[inline(always)]
fn wide(a: u32, b: u32) -> u64 {
    u64::from(a).wrapping_mul(u64::from(b))
}
