import assert from 'node:assert/strict';
import { test } from 'node:test';
import { acos, asin, atan, atan2, cos, sin, tan } from './trigonometry.ts';

// Results are recorded from go-jsonnet v0.22.0 on amd64; NaN and the infinities stand for its errors.

test('acos has the bits of go-jsonnet', () => {
  assert.equal(acos(-0), 1.5707963267948966);
  assert.equal(acos(1e-310), 1.5707963267948966);
  assert.equal(acos(0.5), 1.0471975511965976);
  assert.equal(acos(-0.68), 2.3185589614548174);
  assert.equal(acos(0.71), 0.7812981174487247);
  assert.equal(acos(1), 0);
  assert.equal(acos(-1), Math.PI);
  assert.equal(acos(1.5), NaN);
  assert.equal(acos(0.05), 1.5207754699891265);
  assert.equal(acos(0.07), 1.5007390337068462);
  assert.equal(acos(0.08), 1.4907107467612375);
});

test('asin has the bits of go-jsonnet', () => {
  assert.equal(asin(-0), -0);
  assert.equal(asin(1e-310), 1e-310);
  assert.equal(asin(0.5), 0.5235987755982989);
  assert.equal(asin(-0.68), -0.7477626346599207);
  assert.equal(asin(0.71), 0.7894982093461719);
  assert.equal(asin(1), 1.5707963267948966);
  assert.equal(asin(-1), -1.5707963267948966);
  assert.equal(asin(1.5), NaN);
  assert.equal(asin(0.01), 0.010000166674167112);
  assert.equal(asin(0.02), 0.020001333573390494);
  assert.equal(asin(0.03), 0.03000450182347694);
});

test('atan has the bits of go-jsonnet', () => {
  assert.equal(atan(-0), -0);
  assert.equal(atan(0.66), 0.583373006993856);
  assert.equal(atan(0.67), 0.590306746935372);
  assert.equal(atan(-2.5), -1.1902899496825317);
  assert.equal(atan(1e300), 1.5707963267948966);
  assert.equal(atan(0.22), 0.2165503049760893);
  assert.equal(atan(0.23), 0.22606838799388393);
  assert.equal(atan(0.36), 0.34555558058171215);
});

test('atan2 has the bits of go-jsonnet', () => {
  assert.equal(atan2(0, 0), 0);
  assert.equal(atan2(-0, -0), -Math.PI);
  assert.equal(atan2(0, -1), Math.PI);
  assert.equal(atan2(-1, 0), -1.5707963267948966);
  assert.equal(atan2(1, -2), 2.677945044588987);
  assert.equal(atan2(-1, -2), -2.677945044588987);
  assert.equal(atan2(-1e-300, -1e300), Math.PI);
  assert.equal(atan2(1e300, 1e-300), 1.5707963267948966);
  assert.equal(atan2(2.4, 7), 0.33029735482925365);
  assert.equal(atan2(3.6, 7), 0.4750107562650969);
  assert.equal(atan2(3.7, 7), 0.486242633087505);
});

test('cos has the bits of go-jsonnet', () => {
  assert.equal(cos(-0), 1);
  assert.equal(cos(5e-324), 1);
  assert.equal(cos(1e-8), 1);
  assert.equal(cos(1), 0.5403023058681398);
  assert.equal(cos(-2), -0.4161468365471424);
  assert.equal(cos(4), -0.6536436208636119);
  assert.equal(cos(5.5), 0.70866977429126);
  assert.equal(cos(Math.PI), -1);
  assert.equal(cos(1.5707963267948966), 6.123233995736757e-17);
  assert.equal(cos(536870911), -0.23588238466027067);
  assert.equal(cos(536870912), -0.9451738260608966);
  assert.equal(cos(1e22), 0.5232147853951389);
  assert.equal(cos(-1.7976931348623157e308), -0.9999876894265599);
  assert.equal(cos(5.319372648326541e255), -4.843547715640022e-19);
  assert.equal(cos(0.4), 0.921060994002885);
  assert.equal(cos(0.7), 0.7648421872844884);
  assert.equal(cos(0.8), 0.6967067093471655);
});

test('sin has the bits of go-jsonnet', () => {
  assert.equal(sin(-0), -0);
  assert.equal(sin(5e-324), 5e-324);
  assert.equal(sin(1e-8), 1e-8);
  assert.equal(sin(1), 0.8414709848078965);
  assert.equal(sin(-2), -0.9092974268256816);
  assert.equal(sin(4), -0.7568024953079282);
  assert.equal(sin(5.5), -0.7055403255703919);
  assert.equal(sin(Math.PI), 1.2246467991473515e-16);
  assert.equal(sin(1.5707963267948966), 1);
  assert.equal(sin(536870911), 0.9717816115810095);
  assert.equal(sin(536870912), 0.3265676630185634);
  assert.equal(sin(1e22), -0.8522008497671889);
  assert.equal(sin(-1.7976931348623157e308), -0.004961954789184084);
  assert.equal(sin(5.319372648326541e255), 1);
  assert.equal(sin(0.8), 0.7173560908995227);
  assert.equal(sin(1.2), 0.9320390859672264);
  assert.equal(sin(1.7), 0.9916648104524687);
});

test('tan has the bits of go-jsonnet', () => {
  assert.equal(tan(-0), -0);
  assert.equal(tan(5e-324), 5e-324);
  assert.equal(tan(1e-8), 1e-8);
  assert.equal(tan(1), 1.557407724654902);
  assert.equal(tan(-2), 2.185039863261519);
  assert.equal(tan(4), 1.1578212823495775);
  assert.equal(tan(5.5), -0.995584052213885);
  assert.equal(tan(Math.PI), -1.2246467991473515e-16);
  assert.equal(tan(1.5707963267948966), 16331239353195392);
  assert.equal(tan(536870911), -4.119771864188235);
  assert.equal(tan(536870912), -0.3455106923343039);
  assert.equal(tan(1e22), -1.6287782256068992);
  assert.equal(tan(-1.7976931348623157e308), 0.004962015874444917);
  assert.equal(tan(5.319372648326541e255), -2064602350816030000);
  assert.equal(tan(0.9), 1.260158217550339);
  assert.equal(tan(1), 1.557407724654902);
  assert.equal(tan(2.1), -1.7098465429045075);
});
