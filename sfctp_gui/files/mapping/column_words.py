"""The usual headings of each kind of column, as patterns that match a whole heading's plain words."""

from sfctp_gui.files.mapping.measure import UNIT_WORDS

_PLACE = "(?: (?:name|city|port|code|id|location|site|point|town|no|node))?"
# Goods only pass through these. Depots and warehouses may as well be where they start.
HUB = "hub|cross ?dock|transs?hipment(?: point| node)?|transit point|intermediate(?: node)?"
STORE = "warehouse|depot|[rc]?dc|dist(?:ribution)? cent(?:re|er)"
SOURCE = (
    f"source|origin|orig|plant|factory|factories|mill|supplier|ship from|pickup|loading|{STORE}|{HUB}"
    "|origen|origem|origine|werke?|lieferwerk|abgangsort|поставщик"
)
DESTINATION = (
    "destination|dest|customer|consignee|client|market|store|dealer|ship to|delivery|unloading|retailer"
    "|destino|cliente|kunden?|kundennummer|(?:waren)?empfanger|ship to party|потребитель"
)
LOADING, DISCHARGE = "pol|port of loading|load port", "pod|port of discharge|discharge port"
SUPPLY = (
    "supply|supplies|cap|capacity|capacities|available|availability|stock|production|output|inventory|on hand"
    "|ofertas?|offre|offerta|capacidad(?:es?)?|capacite|kapazitat|angebot|kapasitas|disponib\\w+|podaz|kapasite|arz"
    "|(?:lager)?bestand|bestande|запас\\w*|мощност\\w+|предложение|产量|供应量?|供给量?"
)
DEMAND = (
    "demands?|orders?|ordered|requirements?|required|needs?|needed|forecast"
    "|demandas?|demandes?|domanda|procura|bedarf|nachfrage|permintaan|kebutuhan|popyt|talep"
    "|(?:auftrags|bestell|liefer)menge|потребност\\w+|спрос|销量|需求量?"
)
_TRUCK = "(?:truck|vehicle|lorry|container|truckload|lkw)"
MONEY = "(?:cost|charge|price|rate|freight|fee|amount|tariff)s?"
MONEY_ABROAD = (
    r"costos?|costes?|custos?|couts?|tarif[ae]?s?|prix|precios?|precos?|frete|flete|biaya|цена|тариф\w*|стоимость"
)
SIZE = "(?:weight|wt|wgh|qty|quantity|quant|volume|bound|limit|slab|break)(?: quant| qty)?"
_WHEN = (
    "(?:(?:total|weekly|monthly|daily|annual|yearly|max|maximum|plant|customer|source|factory|warehouse|production"
    "|supply|units?|qty|quantity|amount|market|store|destination|storage|supplier|depot|hub|dc|handling) ){0,2}"
)
_AMOUNT = "(?: (?:qty|quantity|amount|limit|available|capacity|required|on hand|ordered))?"
_WHOSE = f"(?:(?:{SOURCE}|{DESTINATION}|tariff|rate|price|freight|shipping) )?"
_POSTCODE = (
    f"{_WHOSE}(?:post(?:al)? ?codes?|zip(?: ?codes?)?s?|zip ?[35]|pin(?: ?codes?)?|plz|postleitzahl|code postal"
    "|codigo postal|cep|postnummer)"
)
FIRST, LAST = (
    "from|von|ab|min|minimum|start|first|low|lower|ll|lb",
    "to|bis|up ?to|max|maximum|end|last|high|upper|ul|ub",
)
FAR = "(?:(?:distance|dist|entfernung|kms?|miles|nautical|nm|sea|in|band|limit|bound) ?)"
_LOAD = f"(?:weight|wt|qty|quantity|volume)(?: (?:{UNIT_WORDS}))?"
HEADINGS = {
    "zone": f"{_WHOSE}(?:(?:from|to) )?(?:zon[ea]s?|tarifzone)(?: (?:code|no|id|name))?",
    "postcode": f"{_POSTCODE}(?: (?:prefix|prefixes|area|areas|range|ranges|district|zone|gebiet))?",
    "postcode-from": f"{_POSTCODE} (?:{FIRST})|(?:{FIRST}) {_POSTCODE}",
    "postcode-to": f"{_POSTCODE} (?:{LAST})|(?:{LAST}) {_POSTCODE}",
    "country": f"{_WHOSE}(?:country(?: code)?|land|pays|pais)",
    "latitude": f"{_WHOSE}(?:lat|latitud[eo]?|breite(?:ngrad)?)",
    "longitude": f"{_WHOSE}(?:lon|long|lng|longitud[eo]?|langengrad)",
    "coordinates": "(?:gps |geo )?coordinates|gps|lat (?:per )?(?:lon|long|lng)",
    "source": f"(?:{SOURCE})s?{_PLACE}|from (?:city|port|location|site|node|id|{SOURCE})|{LOADING}",
    "destination": f"(?:{DESTINATION})s?{_PLACE}|to (?:city|port|location|site|node|id|{DESTINATION})|{DISCHARGE}",
    "name": "names?|site|location|city",
    "net-supply": (
        "net (?:supply|demand|flow|outflow|inflow|requirement)s?"
        "|supply (?:per |or |and )?demand|demand (?:per |or )supply"
    ),
    "supply": f"{_WHEN}(?:{SUPPLY}){_AMOUNT}|(?:max |maximum )?throughput(?: capacity| limit)?",
    "demand": f"{_WHEN}(?:{DEMAND}){_AMOUNT}",
    "shortage-cost": (
        f"(?:(?:shortage|shortfall|unmet|unserved|penalty|stockout|lost sales?) )(?:demand )?(?:{MONEY}|penalty)"
        "(?: per .*)?|penalty(?: per .*)?"
    ),
    "quantity": "qty|quantity|volume|units|load|weight|shipped|tonnage|menge"
    "|open (?:qty|quantity)|cantidad|quantidade|quantite",
    "min-load": "(?:min|minimum|least) (?:load|shipment|lot)|moq",
    "max-load": "(?:max|maximum|greatest) (?:load|shipment|lot|flow)|(?:lane|route|arc) capacity",
    "from": (
        f"from|lb|lower|(?:min|minimum|from|lower|start) {SIZE}|{SIZE} (?:from|min)|start|ab"
        f"|{_LOAD} (?:lower|low|start|from|min)(?: bound| limit)?"
    ),
    "to": (
        f"to|ub|upper|up ?to|max|maximum|(?:max|maximum|to|upper|up ?to|end) {SIZE}|{SIZE} (?:to|max|up ?to)|end|bis"
        f"|{_LOAD} (?:upper|high|end|to|max|not over)(?: bound| limit)?"
    ),
    "slab": (
        "(?:weight |quantity |qty )?(?:slab|segment|step|band|range|bracket|tier|break)s?(?: no| number)?|lb ub|bounds"
    ),
    "minimum-charge": f"(?:min|minimum) {MONEY}(?: per .*)?|min|minimum|mc|amc|mindest(?:preis|fracht)",
    "truck-size": f"{_TRUCK} (?:size|capacity|load)|(?:capacity|load|{UNIT_WORDS}) per {_TRUCK}"
    "|(?:max )?(?:payload|nutzlast)",
    "truck-charge": f"(?:{MONEY} )?per {_TRUCK}|{_TRUCK} {MONEY}",
    "fixed-charge": (
        f"(?:fixed|flat|slab|trip|lump sum) {MONEY}|fixed|(?:base )?charges?"
        f"|(?:(?:\\w+ )?{MONEY} )?per (?:trip|shipment|load|consignment)"
    ),
    "rate": (
        f"(?:freight |base |shipping |transport )?rates?|(?:unit|variable) (?:\\w+ )?{MONEY}"
        f"|(?:{MONEY_ABROAD}) unita(?:ire|rio)|stuck(?:kosten|preis)|单位运价"
    ),
    "offer": "(?:offer|carrier|service|mode|transporter|haulier|vendor|forwarder)(?: \\w+)?",
    "distance": "(?:road |sea )?(?:distance|dist|distancia|entfernung|km)(?: (?:band|range|slab)s?)?|kms?|mileage"
    "|(?:nautical )?miles",
    "currency": "currency(?: code)?|curr?|ccy|wahrung|moneda|moeda|devise",
    "basis": f"(?:{MONEY} )?(?:basis|uom|per|unit of measure(?:ment)?)|unit|(?:{MONEY}|pricing) (?:unit|type)"
    "|(?:sales|base) (?:unit|uom)|me|(?:mengen)?einheit",
    "valid-from": "(?:valid|validity|effective|start) (?:from|date|start)|date from|from date|gultig ab",
    "valid-to": (
        "(?:valid|validity|effective) (?:to|until|till|thru|through|up ?to|end)|validity|(?:end|to) date|date to"
        "|expir(?:y|es|ation)(?: date| on)?|gultig bis"
    ),
    "next-break": "(?:bill at )?next break",
    "setting": "settings?|parameters?",
    "value": "values?",
}
_WORK = (
    "production|producing|prod|manufacturing|making|processing|handling|throughput|operating|operation|purchase"
    "|purchasing|procurement|variable|var|transshipment|transhipment|cross ?dock(?:ing)?|warehousing|storage"
)
_SITE = "(?:(?:plant|factory|site|depot|warehouse|dc|facility|hub|supplier|source) )?"
_PERIOD = "(?:(?:annual|yearly|monthly|weekly|daily) )?"
# Headings that leave no doubt in a list of sites. Elsewhere they mean a lane's prices.
SITE_HEADINGS = {
    "cost-per-unit": (
        f"{_SITE}(?:(?:(?:{_WORK}) ){{0,2}}costs? (?:\\w+ )?per (?:\\d+ )?(?:{UNIT_WORDS})"
        f"|(?:per )?unit (?:(?:{_WORK}) )?costs?|(?:{_WORK}) unit costs?|(?:variable|var) (?:(?:{_WORK}) )?costs?"
        f"|handling (?:fee |charge |rate )?per (?:\\d+ )?(?:{UNIT_WORDS}))"
    ),
    "fixed-cost": (
        f"{_PERIOD}{_SITE}{_PERIOD}(?:(?:fixed|opening|set ?up)(?: (?:operating|opening|site))? (?:costs?|charges?)"
        "(?: (?:per )?(?:day|week|month|year|yr|annum|annual|monthly|weekly))?|fixkosten|(?:costos?|custos?) "
        "fi[jx]os?|couts? fixes?)"
    ),
    "site-status": "status",
    "single-source": "single sourc(?:e|ed|ing)",
}
