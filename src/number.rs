//! Whole numbers as people type them.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};

use crate::big::log10;
use crate::error::{Error, Result};
use crate::messages::quoted;

const MAX_DIGITS: usize = 1_000_000;
const MAX_TERMS: usize = 16;

/// Reads a whole number exactly: `1000000`, `1_000_000`, `1e6`, `2.5e6`, `3*10^9`, `2**32`, `1.0` or `2^64-1`.
///
/// A number of more than a million digits is refused before it is computed.
///
/// ```
/// assert_eq!(sowing::parse_number("10^20+1")?.to_string(), "100000000000000000001");
/// assert!(sowing::parse_number("10^10^10").is_err());
/// # Ok::<(), sowing::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Invalid`] if the text is not a whole number of 0 or more, or is ambiguous as `1.000` is.
/// [`Error::Limit`] if the number has more than a million digits.
pub fn parse_number(text: &str) -> Result<BigUint> {
    let typed = text.trim();
    // This is a fast path, since a board may have a million numbers and nearly all of them are just digits.
    if typed.starts_with(|c: char| c.is_ascii_digit())
        && let Ok(word) = typed.parse::<u64>()
    {
        return Ok(word.into());
    }
    let value = if typed.starts_with(['-', '−']) { Err(NumberFault::Negative) } else { sum(typed) };
    value.map_err(|fault| {
        let typed = quoted(typed);
        match fault {
            NumberFault::Negative => {
                Error::invalid(format!("{typed} is negative, and only 0 or more makes sense here"))
            }
            NumberFault::Fraction => Error::invalid(format!("{typed} is not a whole number")),
            NumberFault::Ambiguous => Error::invalid(format!(
                "{typed} may be a whole number or a thousand times that; write it without the point"
            )),
            NumberFault::Syntax => Error::invalid(format!(
                "{typed} is not a number; write one like 1000000, 1_000_000, 1e6 or 10^6"
            )),
            NumberFault::TooLarge => Error::too_large(format!("{typed} has more than {MAX_DIGITS} digits")),
        }
    })
}

/// Reads `3..20`, with both ends included, or one number. The ends are as for [`parse_number`], up to 2^64 - 1.
///
/// # Errors
///
/// [`Error::Invalid`] if an end is not a whole number or the range is empty, and [`Error::Limit`] if an end is too
/// large.
#[doc(hidden)]
pub fn parse_range(text: &str) -> Result<std::ops::RangeInclusive<u64>> {
    let (first, last) = text.split_once("..=").or(text.split_once("..")).unwrap_or((text, text));
    Some(parse_word(first)?..=parse_word(last)?)
        .filter(|range| !range.is_empty())
        .ok_or_else(|| Error::invalid("a range runs from its lower end to its higher"))
}

/// Reads a number as [`parse_number`] does, and requires that it fit in 64 bits.
pub(crate) fn parse_word(text: &str) -> Result<u64> {
    parse_number(text)?
        .try_into()
        .map_err(|_| Error::too_large(format!("{} is more than 2^64 - 1", quoted(text))))
}

enum NumberFault {
    Negative,
    Fraction,
    Ambiguous,
    Syntax,
    TooLarge,
}

fn sum(text: &str) -> Result<BigUint, NumberFault> {
    let text = text.replace("e+", "e").replace("E+", "e").replace("**", "^");
    if text.contains("e-") || text.contains("E-") {
        return Err(if text.starts_with(|c: char| c.is_ascii_digit()) {
            NumberFault::Fraction
        } else {
            NumberFault::Syntax
        });
    }
    if text.matches(['+', '-', '^', '*']).count() > MAX_TERMS {
        return Err(NumberFault::Syntax);
    }
    let mut added = BigUint::ZERO;
    let mut taken = BigUint::ZERO;
    for group in text.split('+') {
        for (position, term) in group.split('-').enumerate() {
            *(if position == 0 { &mut added } else { &mut taken }) += product(term)?;
        }
    }
    if taken > added { Err(NumberFault::Negative) } else { Ok(added - taken) }
}

fn product(text: &str) -> Result<BigUint, NumberFault> {
    text.split('*').try_fold(BigUint::one(), |product, factor| {
        let factor = tower(factor)?;
        let is_too_large = log10(&product) + log10(&factor) > MAX_DIGITS as f64;
        if is_too_large { Err(NumberFault::TooLarge) } else { Ok(product * factor) }
    })
}

/// Evaluates a tower of powers from the right, so that `a^b^c` is `a^(b^c)`.
fn tower(text: &str) -> Result<BigUint, NumberFault> {
    text.rsplit('^').try_fold(BigUint::one(), |exponent, base| power(&scientific(base.trim())?, &exponent))
}

fn power(base: &BigUint, exponent: &BigUint) -> Result<BigUint, NumberFault> {
    if exponent.is_zero() {
        return Ok(BigUint::one());
    }
    if *base <= BigUint::one() {
        return Ok(base.clone());
    }
    match exponent.to_u32() {
        Some(exponent) if log10(base) * f64::from(exponent) <= MAX_DIGITS as f64 => Ok(base.pow(exponent)),
        _ => Err(NumberFault::TooLarge),
    }
}

fn scientific(text: &str) -> Result<BigUint, NumberFault> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, decimals) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    // `1.000` is one to some people and a thousand to others.
    if mantissa.len() == text.len() && decimals == "000" && digits(whole)?.bits() > 0 && whole.len() <= 3 {
        return Err(NumberFault::Ambiguous);
    }
    let ten = BigUint::from(10u32);
    let scaled = digits(&format!("{whole}{decimals}"))? * power(&ten, &digits(exponent)?)?;
    let decimal_places = decimals.bytes().filter(u8::is_ascii_digit).count();
    let (value, fraction) = scaled.div_rem(&power(&ten, &decimal_places.into())?);
    if fraction.is_zero() { Ok(value) } else { Err(NumberFault::Fraction) }
}

fn digits(text: &str) -> Result<BigUint, NumberFault> {
    if !text.starts_with(|c: char| c.is_ascii_digit())
        || !text.bytes().all(|b| b.is_ascii_digit() || b == b'_')
    {
        return Err(NumberFault::Syntax);
    }
    if text.len() > MAX_DIGITS {
        return Err(NumberFault::TooLarge);
    }
    BigUint::parse_bytes(text.as_bytes(), 10).ok_or(NumberFault::Syntax)
}
