const modules = ["src/js-joda.js"];

function samples(joda) {
  const { Clock, Duration, Instant, LocalDate, LocalTime, MonthDay, Period, Year, YearMonth, ZoneOffset } = joda;
  const { DecimalStyle, OffsetDateTime, OffsetTime, ValueRange, ZonedDateTime, ZoneOffsetTransition } = joda;
  const offset = (seconds) => ZoneOffset.ofTotalSeconds(seconds);
  const moment = (day, second) => LocalDate.ofEpochDay(day).atTime(LocalTime.ofSecondOfDay(second));
  const letter = (code) => String.fromCharCode(code);
  return {
    Duration: (seconds, nanos) => Duration.ofSeconds(seconds, nanos),
    Instant: (seconds, nanos) => Instant.ofEpochSecond(seconds, nanos),
    Period: (years, months, days) => Period.of(years, months, days),
    MonthDay: (day) => MonthDay.from(LocalDate.ofEpochDay(day)),
    Year: (year) => Year.of(year),
    YearMonth: (year, month) => YearMonth.of(year, 1 + (month % 12)),
    LocalDate: (day) => LocalDate.ofEpochDay(day),
    LocalTime: (second, nano) => LocalTime.ofSecondOfDay(second, nano),
    LocalDateTime: moment,
    OffsetDateTime: (day, second, zone) => OffsetDateTime.of(moment(day, second), offset(zone)),
    OffsetTime: (second, zone) => OffsetTime.of(LocalTime.ofSecondOfDay(second), offset(zone)),
    ZonedDateTime: (day, second, zone) => ZonedDateTime.of(moment(day, second), offset(zone)),
    ZoneOffsetTransition: (day, from, to) => ZoneOffsetTransition.of(moment(day, 0), offset(from), offset(-to)),
    ZoneRules: (zone) => offset(zone).rules(),
    FixedClock: (second, zone) => Clock.fixed(Instant.ofEpochSecond(second), offset(zone)),
    SystemClock: (zone) => Clock.system(offset(zone)),
    OffsetClock: (zone, seconds) => Clock.offset(Clock.system(offset(zone)), Duration.ofSeconds(seconds)),
    DecimalStyle: (zero, plus, minus, point) => new DecimalStyle(...[zero, plus, minus, point].map(letter)),
    ValueRange: (least, most) => ValueRange.of(-least, most),
  };
}

export default { modules, samples };
