"""The files that `detailer init` writes."""

BRIEF = """\
# A building brief. Change the figures, then run:  detailer build <this file> -o out
# Lengths are in mm, loads in kN/m², unit weights in kN/m³. Decimals take a point.
format = "detailer-building/1"

[project]                # for the title blocks
name = "My building"
locality = "Brașov"      # a county seat gives the site values; anywhere else, give them below
language = "ro"          # of the plates and the report: "ro" or "en"
# number = "1"
# client = ""
# firm = ""
# designer = ""

[site]
terrain = "III"          # for wind: "0" sea, "I" lakes, "II" fields, "III" suburbs, "IV" city
importance = "III"       # "I" essential, "II" crowded, "III" ordinary, "IV" minor
# ag = 0.20              # design ground acceleration, in g
# tc = 0.7               # corner period: 0.7, 1.0 or 1.6 s
# snow = 2.0             # sk, on the ground
# wind = 0.6             # qb

[structure]
ductility = "DCM"        # or "DCH", the rule from ag = 0.30
concrete = "C25/30"
steel = "B500C"
exposure = "XC1"
# fire = { slab = 60, beam = 60, column = 90 }   # minutes

[plan]
x = [5000, 5400, 5000]         # bays between the axes 1, 2, 3...
y = [4800, 4800]               # bays between the axes A, B, C...
storeys = [3200, 3000, 3000]   # from the ground up, slab top to slab top
parapet = 800                  # its height above the roof
floor = "beams"                # or "flat": flat slabs inside a perimeter frame
# omit = [["3/B", "4/C"]]      # blocks of bays that are not built, each by two opposite corners

[loads]
use = "A"                # "A" housing, "B" offices, "C" assembly, "D" shops, "E" storage, "F" cars
imposed = 1.5
partitions = 1.2         # spread over the floor

[[stairs]]               # repeat this block for each stair, or remove it
bay = ["2/A", "3/B"]     # two opposite corners of one bay
up = "+x"                # where the first flight climbs: "+x", "-x", "+y" or "-y"
width = 1200             # of one flight

[buildups]               # one load, or layers; floor and roof are without the structural slab
floor = [
  { name = "Tiles", thickness = 20, weight = 22 },
  { name = "Screed", thickness = 50, weight = 21 },
  { name = "Ceiling plaster", thickness = 15, load = 0.3, below = true },
]
roof = 3.2
facade = 3.0             # on a square metre of wall
parapet = 4.5            # likewise

[columns]
shape = "rectangular"    # or "circular"
ties = "hoops"           # or "spiral", in circular columns
# second_order = "curvature"   # or "stiffness": the nominal method for slender columns

[sizes]                  # what you give here is kept; the rest is sized for you
# slab = 140
# column = [500, 500]    # along x, along y; for circular ones, column_diameter = 550
# beam_x = [300, 550]    # width, depth with the slab
# beam_y = [300, 500]
"""

MASONRY = """\
# A masonry building. Change the figures, then run:  detailer build <this file> -o out
# Lengths are in mm, loads in kN/m², strengths in MPa. Decimals take a point.
format = "detailer-masonry/1"

[project]                # for the title blocks
name = "My house"
locality = "Brașov"      # a county seat gives the site values; anywhere else, give them below
language = "ro"          # of the plates and the report: "ro" or "en"

[site]
importance = "III"       # "I" essential, "II" crowded, "III" ordinary, "IV" minor
# ag = 0.20              # design ground acceleration, in g
# tc = 0.7               # corner period: 0.7, 1.0 or 1.6 s
# snow = 2.0             # sk, on the ground

[structure]              # of the new concrete
concrete = "C20/25"
aggregate = 8

[plan]
storeys = [2900]         # from the ground up, slab top to slab top
slab = 130
# voids = [[[4200, 0], [7800, 2400]]]   # stair wells, each by two opposite corners

[masonry]
kind = "solid"           # or "hollow" clay, or "aac"
units = 10               # fb, normalised
mortar = 5

[loads]
use = "A"                # "A" housing, "B" offices, "C" assembly, "D" shops, "E" storage, "F" cars
partitions = 0.8         # spread over the floor

[buildups]               # without the structural slab; add a timber roof and its gables to "roof"
floor = 1.5
roof = 2.0

[design]                 # a new building
system = "confined"      # or "unreinforced"

# For an existing building, remove [design] and its key, and use this:
# [assessment]
# knowledge = "KL2"      # "KL1", "KL2" or "KL3"
# built = 1962
# scores = [5, 6, 10, 8, 10, 8, 10, 6, 10, 8]   # the ten criteria of R1, each to 10
# damage = { walls = 50, floors = 25 }          # R2: to 70 and to 30

# To jacket its walls, add this:
# [strengthening]
# thickness = 60         # of each jacket

[[walls]]                # each structural wall's centre line, along x or along y
from = [0, 0]
to = [7800, 0]
thickness = 300
openings = [             # "at" is measured from the "from" point to the nearer jamb
  { at = 1400, width = 1400, height = 1400, sill = 900 },
  { at = 5500, width = 1000, height = 2100 },   # a door has no sill
]

[[walls]]
from = [0, 4500]
to = [7800, 4500]
thickness = 300
openings = [{ at = 5400, width = 1200, height = 1400, sill = 900 }]

[[walls]]
from = [0, 0]
to = [0, 4500]
thickness = 300

[[walls]]
from = [4200, 0]
to = [4200, 4500]
thickness = 250
openings = [{ at = 1800, width = 900, height = 2100 }]

[[walls]]
from = [7800, 0]
to = [7800, 4500]
thickness = 300
"""
