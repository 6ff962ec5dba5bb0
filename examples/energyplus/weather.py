"""Writes a synthetic year of weather at 50° north in the EPW format. It describes no real place."""

import math
from datetime import date, timedelta
from pathlib import Path

LATITUDE = math.radians(50)
# How clear the sky is on each day of the week, so that any seven days are a fair sample.
CLEARNESS = (0.9, 0.2, 0.6, 0.0, 1.0, 0.4, 0.1)
HEADER = """\
LOCATION,Synthetic,-,-,weather.py,000000,50.0,0.0,0.0,0.0
DESIGN CONDITIONS,0
TYPICAL/EXTREME PERIODS,0
GROUND TEMPERATURES,0
HOLIDAYS/DAYLIGHT SAVINGS,No,0,0,0
COMMENTS 1,Synthetic weather from formulas. It describes no real place.
COMMENTS 2,
DATA PERIODS,1,1,Data,Sunday,1/1,12/31
"""


def conditions(day: int, hour: float) -> str:
    """The fields from the dry-bulb temperature on, for a day from 0 and a solar time."""
    clear = CLEARNESS[day % 7]
    season = -math.cos(2 * math.pi * (day - 18) / 365)
    air = 10.5 + (9 + 3 * clear) * season + (2 + 4 * clear) * math.cos(math.pi * (hour - 15) / 12)
    dew = min(air, 5 + 8 * season)
    humidity = 100 * math.exp(17.62 * (dew / (243.12 + dew) - air / (243.12 + air)))
    infrared = (0.95 - 0.17 * clear) * 5.67e-8 * (air + 273.15) ** 4
    declination = math.radians(23.45) * math.sin(2 * math.pi * (day - 80) / 365)
    turn = math.cos(math.pi * (hour - 12) / 12)
    sun = max(0, math.sin(LATITUDE) * math.sin(declination) + math.cos(LATITUDE) * math.cos(declination) * turn)
    direct = clear * 1000 * math.exp(-0.17 / sun) if sun else 0
    diffuse = (260 - 130 * clear) * sun
    cloud = round(10 * (1 - clear))
    return (
        f"{air:.1f},{dew:.1f},{humidity:.0f},101325,9999,9999,{infrared:.0f},"
        f"{direct * sun + diffuse:.0f},{direct:.0f},{diffuse:.0f},999999,999999,999999,9999,"
        f"240,3.0,{cloud},{cloud},9999,99999,9,999999999,999,0.999,0,99,999,0,1"
    )


def write(path: Path) -> None:
    with path.open("w") as file:
        file.write(HEADER)
        for day in range(365):
            today = date(2023, 1, 1) + timedelta(day)
            for hour in range(1, 25):
                file.write(f"2023,{today.month},{today.day},{hour},60,?,{conditions(day, hour - 0.5)}\n")
