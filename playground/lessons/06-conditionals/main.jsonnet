local train(hour) =
  local isPeak = hour >= 7 && hour <= 9;
  local isNight = hour >= 23 || hour < 5;
  {
    cars:
      if isPeak then 8
      else if isNight then 2
      else 4,
    staff: ['driver'] + (if isNight then ['guard'] else []),
    notice: if isPeak then 'No bicycles',
  };

{
  morning: train(8),
  night: train(23),
}
