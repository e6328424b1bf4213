// A line of a small railway.
{
  name: 'Coast Line',
  'opened in': 1889,
  electrified: true,
  closed: null,

  /* The order of an array is kept. */
  stops: [
    'Harbour',
    "St Anne's",
    'Lighthouse',
  ],

  ticketPattern: @'^CL-\d{6}$',
  notice: |||
    Bicycles travel free.
    Dogs need a ticket.
  |||,
}
