local season = import 'season.libsonnet';

function(line, hours, cars=4) {
  title: '%s in %s' % [line, season.name],
  trains: [
    { departs: '%02d:00' % hour, cars: cars }
    for hour in hours
    if hour <= season.lastHour
  ],
}
