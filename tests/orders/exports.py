"""Invented exports, and a small fleet to import them into."""

from engine.model import Location, Truck, Week
from engine.orders import import_orders, match_columns, open_export

FLEET = Week(
    {
        "VEN": Location("VEN", 51.39, 6.13, "Venlo", "depot"),
        "WEST": Location("WEST", 51.3, 4.3, "West wash", "cleaning"),
        "EAST": Location("EAST", 51.3, 12.3, "East wash", "cleaning"),
        "P17": Location("P17", 51.0, 5.8, "Plant 17", category="C"),
    },
    {},
    {"T1": Truck("T1", "VEN"), "T2": Truck("T2", "VEN")},
    name="Our fleet",
)

DUTCH = """Transportopdrachten juni;;;;;;;;;;;;

Opdrachtnr;Opdrachtgever;Laadplaats;Laad postcode;Laaddatum;Laden vanaf;Laden t/m;Losplaats;Lospostcode;Losland;Losdatum;Lostijd;Opmerking
0071;Kunststof Zuid;Moerdijk;4782 PA;2-6-2025;6:30;14:00;Leipzig;4109;D;4-6-2025;08.00-15.00;bellen
0072;=2*3;TERNEUZEN ;4538;3-6-2025;21:00;3:00;Luik;;B;5-6-2025;;

0073;Café <i>Noord</i> & Zn;Zwolle;8011;4-6-2025;;11:15;Osnabrück;49074;D;5-6-2025;voor 12:00;
0074;Kunststof Zuid;Venlo;5928;5-6-2025;7:00;24:00;Neustadt;;D;6-6-2025;9:00;
Totaal 4 opdrachten;;;;;;;;;;;;
""".encode("cp1252")  # noqa: E501

PLAIN_ORDER = "Order,Customer,Origin,Destination,Pickup date,Delivery date\n1,Acme,Breda,Gent,{day},{day}\n"
TRUCK_LIST = """Wagens per juni;;;
Kenteken;Standplaats;Beschikbaar vanaf;Chauffeur
17-BKL-4;oss;;Jan
48-BRT-2;5342 LX Oss;3-6-2025 06:00;Piet
1-ABC-123;Gent;;
"""


def imported(data, fleet=FLEET, **choices):
    export = open_export("orders.csv", data if isinstance(data, bytes) else data.encode())
    return import_orders(export, match_columns(export), fleet, **choices)


def windows(request):
    return [
        f"{end:%d %H:%M}" for visit in (request.pickup, request.delivery) for end in (visit.open, visit.close)
    ]


def orders_of(week):
    def stop(visit):
        site = week.locations[visit.location]
        return f"{site.city} {site.country} {visit.open:%d %H:%M}-{visit.close:%d %H:%M}"

    return [f"{each.id} {stop(each.pickup)} > {stop(each.delivery)}" for each in week.requests.values()]
