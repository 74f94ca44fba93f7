//! The date and the time as DOS programs write them. The library reads no clock: the caller says what time it is.

pub struct Clock {
    days: i64,
    seconds: i64,
}

impl Clock {
    pub fn at(unix_time: i64) -> Clock {
        Clock { days: unix_time.div_euclid(86_400), seconds: unix_time.rem_euclid(86_400) }
    }

    /// `MM/DD/YY`
    pub fn date(&self) -> String {
        let [year, month, day] = self.year_month_day();
        format!("{month:02}/{day:02}/{:02}", year.rem_euclid(100))
    }

    pub fn year_month_day(&self) -> [i64; 3] {
        // The calendar repeats every 400 years, and 2000 starts such a cycle.
        let cycle_start = 2000 + 400 * (self.days - 10_957).div_euclid(146_097);
        let (mut year, mut day) = (0, (self.days - 10_957).rem_euclid(146_097));
        let is_leap = |year: i64| year % 4 == 0 && (year % 100 != 0 || year == 0);
        while day >= 365 + i64::from(is_leap(year)) {
            day -= 365 + i64::from(is_leap(year));
            year += 1;
        }
        let (months, mut month) = ([31, 28 + i64::from(is_leap(year)), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31], 0);
        while day >= months[month] {
            day -= months[month];
            month += 1;
        }
        [cycle_start + year, month as i64 + 1, day + 1]
    }

    /// `HH:MM:SS`
    pub fn time(&self) -> String {
        format!("{:02}:{:02}:{:02}", self.seconds / 3600, self.seconds / 60 % 60, self.seconds % 60)
    }
}
