//! Products and exact quotients.
//!
//! A monomial is packed into one integer, with a radix for each variable that exceeds its degree
//! in the result: monomials then multiply by addition and compare as integers. Coefficients are
//! summed in `i128` where a bound shows that they fit.

use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;
use std::hash::Hash;
use std::ops::{AddAssign, Mul};

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};
use rustc_hash::FxHashMap;
use weyl_context::{Context, Error, Result};

use super::MultiPoly;

/// Products of terms between two looks at the context.
const CHECK_INTERVAL: usize = 1 << 14;

type Check<'a> = &'a dyn Fn() -> Result<()>;

trait Key: Integer + Clone + Hash + From<u64> + ToPrimitive {}
impl Key for u64 {}
impl Key for u128 {}
impl Key for BigUint {}

/// The packing of the monomials whose degrees are at most these.
struct Packing(Vec<u32>);

impl Packing {
    /// The number of monomials, if it fits.
    fn size(&self) -> Option<u128> {
        self.0.iter().try_fold(1u128, |size, &degree| size.checked_mul(u128::from(degree) + 1))
    }

    fn pack<K: Key>(&self, exponents: &[u32]) -> K {
        self.0.iter().zip(exponents).fold(K::zero(), |key, (&degree, &e)| {
            key * K::from(u64::from(degree) + 1) + K::from(e.into())
        })
    }

    fn keys<K: Key>(&self, polynomial: &MultiPoly) -> Vec<K> {
        polynomial.terms().map(|(exponents, _)| self.pack(exponents)).collect()
    }

    fn unpack<K: Key>(&self, mut key: K, exponents: &mut [u32]) {
        for (exponent, &degree) in exponents.iter_mut().zip(&self.0).rev() {
            let (rest, digit) = key.div_rem(&K::from(u64::from(degree) + 1));
            (key, *exponent) = (rest, digit.to_u32().expect("a digit is below its radix"));
        }
    }
}

impl MultiPoly {
    /// The product, under the limits of a context. The operator `*` has none.
    pub fn times(&self, other: &MultiPoly, context: &Context) -> Result<MultiPoly> {
        product(self, other, &|| context.check())
    }

    pub fn pow(&self, exponent: u32, context: &Context) -> Result<MultiPoly> {
        let one = MultiPoly::one(self.variable_count());
        (0..exponent).try_fold(one, |power, _| power.times(self, context))
    }

    /// The quotient in Z\[x\], if there is one.
    pub fn divide(&self, divisor: &MultiPoly, context: &Context) -> Result<Option<MultiPoly>> {
        if divisor.is_zero() {
            return Ok(None);
        }
        if self.is_zero() || divisor.is_one() {
            return Ok(Some(self.clone()));
        }
        let packing = Packing(self.degrees());
        let room = packing.0.iter().zip(divisor.degrees()).map(|(&a, b)| a.checked_sub(b));
        let Some(room) = room.collect::<Option<Vec<u32>>>() else { return Ok(None) };
        match packing.size() {
            Some(size) if size < 1 << 64 => {
                quotient::<u64>(self, divisor, &packing, &room, context)
            }
            Some(_) => quotient::<u128>(self, divisor, &packing, &room, context),
            None => quotient::<BigUint>(self, divisor, &packing, &room, context),
        }
    }

    /// The quotient by a polynomial that is known to divide this one.
    pub fn div_exact(&self, divisor: &MultiPoly, context: &Context) -> Result<MultiPoly> {
        self.divide(divisor, context)?
            .ok_or_else(|| Error::internal("a division of polynomials left a remainder"))
    }
}

impl Mul for &MultiPoly {
    type Output = MultiPoly;

    fn mul(self, other: &MultiPoly) -> MultiPoly {
        product(self, other, &|| Ok(())).expect("degrees stay below 2^32")
    }
}

fn product(a: &MultiPoly, b: &MultiPoly, check: Check) -> Result<MultiPoly> {
    assert_eq!(a.variable_count(), b.variable_count(), "the numbers of variables differ");
    check()?;
    let (a, b) = if a.term_count() <= b.term_count() { (a, b) } else { (b, a) };
    let degrees = a.degrees().into_iter().zip(b.degrees()).map(|(a, b)| a.checked_add(b));
    let packing = Packing(
        degrees.collect::<Option<_>>().ok_or_else(|| Error::limit("a degree exceeds 2^32"))?,
    );
    match (a.term_count(), packing.size()) {
        (0, _) => Ok(a.clone()),
        (1, _) => Ok(b.mul_term(a.exponents(0), &a.coefficients()[0])),
        (_, Some(size)) if size < 1 << 64 => packed_product::<u64>(a, b, &packing, check),
        (_, Some(_)) => packed_product::<u128>(a, b, &packing, check),
        (_, None) => packed_product::<BigUint>(a, b, &packing, check),
    }
}

fn packed_product<K: Key>(
    a: &MultiPoly,
    b: &MultiPoly,
    packing: &Packing,
    check: Check,
) -> Result<MultiPoly> {
    let pairs = a.term_count() as u128 * b.term_count() as u128;
    let dense = packing.size().filter(|&size| size <= (4 * pairs).min(1 << 22));
    let keys = [a, b].map(|p| packing.keys::<K>(p));
    let sums = if a.height() + b.height() + u64::from(a.term_count().ilog2()) < 126 {
        let [a, b] = [a, b].map(|p| -> Vec<i128> {
            p.coefficients().iter().map(|c| c.to_i128().expect("the height is checked")).collect()
        });
        convolve(&keys, dense, |i, j| a[i].wrapping_mul(b[j]), check)?
    } else {
        convolve(&keys, dense, |i, j| &a.coefficients()[i] * &b.coefficients()[j], check)?
    };
    let mut result = MultiPoly::zero(a.variable_count());
    let mut exponents = vec![0; a.variable_count()];
    for (key, coefficient) in sums {
        packing.unpack(key, &mut exponents);
        result.push(&exponents, coefficient);
    }
    Ok(result)
}

/// The sums of `product(i, j)` by key, largest first; in an array of length `dense` if given.
fn convolve<K: Key, C: Zero + Clone + AddAssign + Into<BigInt>>(
    [left, right]: &[Vec<K>; 2],
    dense: Option<u128>,
    product: impl Fn(usize, usize) -> C,
    check: Check,
) -> Result<Vec<(K, BigInt)>> {
    let rows_between_checks = CHECK_INTERVAL / right.len() + 1;
    let mut array = vec![C::zero(); dense.unwrap_or(0) as usize];
    let mut map: FxHashMap<K, C> = FxHashMap::default();
    for (i, a) in left.iter().enumerate() {
        if (i + 1) % rows_between_checks == 0 {
            check()?;
        }
        for (j, b) in right.iter().enumerate() {
            let key = a.clone() + b.clone();
            match dense {
                Some(_) => array[key.to_usize().expect("a dense key is small")] += product(i, j),
                None => *map.entry(key).or_insert_with(C::zero) += product(i, j),
            }
        }
    }
    let array = array.into_iter().enumerate().rev().map(|(key, c)| (K::from(key as u64), c));
    let sums = array.chain(map).filter(|(_, c)| !c.is_zero());
    let mut sums: Vec<(K, BigInt)> = sums.map(|(key, c)| (key, c.into())).collect();
    sums.sort_unstable_by(|a, b| b.0.cmp(&a.0));
    Ok(sums)
}

/// Long division. A term of the quotient with a degree above `room` shows a remainder.
fn quotient<K: Key>(
    a: &MultiPoly,
    b: &MultiPoly,
    packing: &Packing,
    room: &[u32],
    context: &Context,
) -> Result<Option<MultiPoly>> {
    let divisor_keys = packing.keys::<K>(b);
    let mut pending = BinaryHeap::from(packing.keys::<K>(a));
    let mut rest: FxHashMap<K, BigInt> =
        a.terms().map(|(exponents, c)| (packing.pack(exponents), c.clone())).collect();
    let mut result = MultiPoly::zero(a.variable_count());
    let mut exponents = vec![0; a.variable_count()];
    let terms_between_checks = CHECK_INTERVAL / b.term_count() + 1;
    while let Some(key) = pending.pop() {
        let Some(leading) = rest.remove(&key).filter(|c| !c.is_zero()) else { continue };
        if result.term_count().is_multiple_of(terms_between_checks) {
            context.check()?;
        }
        packing.unpack(key.clone(), &mut exponents);
        for ((e, &lead), &most) in exponents.iter_mut().zip(b.exponents(0)).zip(room) {
            match e.checked_sub(lead) {
                Some(difference) if difference <= most => *e = difference,
                _ => return Ok(None),
            }
        }
        let (factor, remainder) = leading.div_rem(&b.coefficients()[0]);
        if !remainder.is_zero() {
            return Ok(None);
        }
        let shift = key - divisor_keys[0].clone();
        for (key, coefficient) in divisor_keys.iter().zip(b.coefficients()).skip(1) {
            match rest.entry(shift.clone() + key.clone()) {
                Entry::Occupied(mut entry) => *entry.get_mut() -= &factor * coefficient,
                Entry::Vacant(entry) => {
                    pending.push(entry.key().clone());
                    entry.insert(-(&factor * coefficient));
                }
            }
        }
        result.push(&exponents, factor);
    }
    Ok(Some(result))
}
