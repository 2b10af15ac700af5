//! Factors small numbers, by trial division.

/// A power of a prime, other than 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct PrimePower {
    pub(crate) power: u64,
    pub(crate) prime: u64,
}

/// Each prime factor, with the highest power of it that divides `number`.
pub(crate) fn prime_powers(mut number: u64) -> Vec<(u64, u64)> {
    let mut factors = Vec::new();
    let mut prime = 2;
    while number > 1 {
        if prime * prime > number {
            prime = number;
        }
        let mut power = 1;
        while number.is_multiple_of(prime) {
            number /= prime;
            power *= prime;
        }
        if power > 1 {
            factors.push((prime, power));
        }
        prime += 1 + prime % 2;
    }
    factors
}

/// Every prime power that divides `number`. For 12 they are 2, 4 and 3.
pub(crate) fn prime_power_divisors(number: u64) -> Vec<PrimePower> {
    let mut divisors = Vec::new();
    for (prime, highest) in prime_powers(number) {
        let mut power = 1;
        while power < highest {
            power *= prime;
            divisors.push(PrimePower { power, prime });
        }
    }
    divisors
}
