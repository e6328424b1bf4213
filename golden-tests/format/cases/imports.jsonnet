#!/usr/bin/env jsonnet
# About this file.
local zebra = import "zebra.libsonnet";  # Moves with its line.
local mole = import 'mole.libsonnet', ant = import @'ant.libsonnet';

// A group of its own.
local yak = import 'yak.libsonnet';
local bee = import 'bee.libsonnet';


local twice = import 'z.libsonnet';
local twice = import 'a.libsonnet';
local text = importstr "a.txt";
local late = import 'b.libsonnet';
[zebra, ant]
