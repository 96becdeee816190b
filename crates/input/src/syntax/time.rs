//! The time of a row in a logic analyser's table.

/// Whole seconds and their fraction are held apart, since a date to the nanosecond has more digits than a float.
#[derive(Clone, Copy)]
pub struct Time {
    whole: f64,
    fraction: f64,
}

impl Time {
    /// A number, or a date and time such as `2024-03-05T10:15:12.0009+00:00`, whose zone is passed over.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.replace(',', ".");
        let Ok(number) = text.parse::<f64>() else { return Self::of_date(&text) };
        match text.split_once('.').filter(|_| !text.contains(['e', 'E', '-'])) {
            Some((whole, digits)) => {
                Some(Self { whole: whole.parse().unwrap_or(0.0), fraction: format!("0.{digits}").parse().ok()? })
            }
            None => number.is_finite().then_some(Self { whole: 0.0, fraction: number }),
        }
    }

    fn of_date(text: &str) -> Option<Self> {
        let (date, clock) = text.split_once(['T', ' ']).unwrap_or(("0-1-1", text));
        let [year, month, day] = numbers(date, '-')?;
        let [hour, minute, second] = numbers(clock.split(['Z', '+', '-']).next()?, ':')?;
        // With March as the first month, a leap day is the last of its year.
        let (year, month) = if month < 3.0 { (year - 1.0, month + 9.0) } else { (year, month - 3.0) };
        let leap_days = (year / 4.0).floor() - (year / 100.0).floor() + (year / 400.0).floor();
        let days = 365.0 * year + leap_days + ((153.0 * month + 2.0) / 5.0).floor() + day;
        Some(Self { whole: ((days * 24.0 + hour) * 60.0 + minute) * 60.0, fraction: second })
    }

    pub fn since(self, earlier: Self) -> f64 {
        (self.whole - earlier.whole) + (self.fraction - earlier.fraction)
    }
}

fn numbers(text: &str, separator: char) -> Option<[f64; 3]> {
    text.split(separator).map(|part| part.trim().parse().ok()).collect::<Option<Vec<_>>>()?.try_into().ok()
}

#[cfg(test)]
mod tests {
    use super::Time;

    #[test]
    fn differences_keep_their_nanoseconds() {
        for (earlier, later, seconds) in [
            ("2024-02-29T23:59:59.999999999Z", "2024-03-01T00:00:00.000000001Z", 2e-9),
            ("2023-12-31 23:59:59+01:00", "2024-01-01 00:00:01+01:00", 2.0),
            ("1709633712.000000001", "1709633712,000000004", 3e-9),
            ("-0.25", "1e-1", 0.35),
            ("10:15:59.5", "10:16:00", 0.5),
        ] {
            let difference = Time::parse(later).unwrap().since(Time::parse(earlier).unwrap());
            assert!((difference / seconds - 1.0).abs() < 1e-4, "{earlier}: {difference}");
        }
    }
}
