local currency = 'EUR';
local baseFare = 3;

{
  local dayFare = baseFare * 4,

  single: { price: baseFare, currency: currency },
  day: { price: dayFare, currency: currency },
  season: { price: dayFare * 40, currency: currency },

  ferry:
    local currency = 'GBP';
    { price: 9, currency: currency },
}
