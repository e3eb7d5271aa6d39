<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="de">
  <context>
    <name>radklim</name>
    <message>
      <source>Hour</source>
      <translation>Stunde</translation>
    </message>
    <message>
      <source>Day</source>
      <translation>Tag</translation>
    </message>
    <message>
      <source>Month</source>
      <translation>Monat</translation>
    </message>
    <message>
      <source>Year</source>
      <translation>Jahr</translation>
    </message>
    <message>
      <source>Hydrological year, November to October</source>
      <translation>Hydrologisches Jahr, November bis Oktober</translation>
    </message>
    <message>
      <source>Sum</source>
      <translation>Summe</translation>
    </message>
    <message>
      <source>Adds up the rain in each cell. Band 1 is the sum in mm, band 2 the coverage.</source>
      <translation>Summiert den Niederschlag jeder Zelle. Kanal 1 ist die Summe in mm, Kanal 2 die Abdeckung.</translation>
    </message>
    <message>
      <source>Rain in my district</source>
      <translation>Regen in meinem Gebiet</translation>
    </message>
    <message>
      <source>Gives each polygon, with its own fields, the mean, least and most rain of the period, the volume and the coverage. Mean and volume are those of its area with a result, and are never scaled up.</source>
      <translation>Gibt jedem Polygon mit seinen eigenen Feldern Mittel, Minimum und Maximum des Niederschlags im Zeitraum, das Volumen und die Abdeckung. Mittel und Volumen gelten für seine Fläche mit Ergebnis und werden nie hochgerechnet.</translation>
    </message>
    <message>
      <source>They come back with their own fields, in a row for each interval.</source>
      <translation>Sie kommen mit ihren eigenen Feldern zurück, in einer Zeile je Intervall.</translation>
    </message>
    <message>
      <source>With an interval, the layer plays in the Temporal Controller. An interval that the period cuts is incomplete.</source>
      <translation>Mit einem Intervall lässt sich der Layer in der Zeitsteuerung abspielen. Ein vom Zeitraum angeschnittenes Intervall ist unvollständig.</translation>
    </message>
    <message>
      <source>Adds the columns from normal_mm on: the mean of the same part of those years, and the percentage of it. The input must hold those years.</source>
      <translation>Ergänzt die Spalten ab normal_mm: das Mittel desselben Abschnitts dieser Jahre und den Anteil daran in Prozent. Die Eingabe muss diese Jahre enthalten.</translation>
    </message>
    <message>
      <source>An A4 layout with legend, scale bar and source line.</source>
      <translation>Ein A4-Layout mit Legende, Maßstab und Quellenvermerk.</translation>
    </message>
    <message>
      <source>The sum of the whole period, cut to the polygons.</source>
      <translation>Die Summe des ganzen Zeitraums, auf die Polygone zugeschnitten.</translation>
    </message>
    <message>
      <source>Districts or catchments</source>
      <translation>Gemeinden oder Einzugsgebiete</translation>
    </message>
    <message>
      <source>Interval</source>
      <translation>Intervall</translation>
    </message>
    <message>
      <source>The whole period</source>
      <translation>Der ganze Zeitraum</translation>
    </message>
    <message>
      <source>A day begins at (hh:mm)</source>
      <translation>Tagesbeginn (hh:mm)</translation>
    </message>
    <message>
      <source>Compare with the normal of these years (such as 2001-2020)</source>
      <translation>Mit dem langjährigen Mittel dieser Jahre vergleichen (z. B. 2001-2020)</translation>
    </message>
    <message>
      <source>Add a print map to the project</source>
      <translation>Druckkarte zum Projekt hinzufügen</translation>
    </message>
    <message>
      <source>Rain by district</source>
      <translation>Regen je Gebiet</translation>
    </message>
    <message>
      <source>Sums by hour, day, month or year</source>
      <translation>Stunden-, Tages-, Monats- oder Jahressummen</translation>
    </message>
    <message>
      <source>Gives a band in mm for each interval, which the Temporal Controller plays. Days follow the clock of the time zone. An interval that the period cuts short is incomplete.</source>
      <translation>Liefert je Intervall einen Kanal in mm, den die Zeitsteuerung abspielt. Tage richten sich nach der Uhrzeit der Zeitzone. Ein vom Zeitraum angeschnittenes Intervall ist unvollständig.</translation>
    </message>
    <message>
      <source>A 2D model takes each step, in a metric target CRS and a file that ends in .nc.</source>
      <translation>Ein 2D-Modell braucht jeden Zeitschritt, ein metrisches Ziel-KBS und eine Datei, die auf .nc endet.</translation>
    </message>
    <message>
      <source>Only for each step of the input. The file records what was filled.</source>
      <translation>Nur bei jedem Zeitschritt der Eingabe. Die Datei hält fest, was ergänzt wurde.</translation>
    </message>
    <message>
      <source>A band for each interval, from 0 to 1.</source>
      <translation>Ein Kanal je Intervall, von 0 bis 1.</translation>
    </message>
    <message>
      <source>Each step of the input, for 2D models</source>
      <translation>Jeder Zeitschritt der Eingabe, für 2D-Modelle</translation>
    </message>
    <message>
      <source>Sums</source>
      <translation>Summen</translation>
    </message>
    <message>
      <source>Coverage</source>
      <translation>Abdeckung</translation>
    </message>
    <message>
      <source>Gaps are filled only with the interval “Each step of the input, for 2D models”.</source>
      <translation>Lücken werden nur beim Intervall „Jeder Zeitschritt der Eingabe, für 2D-Modelle“ ergänzt.</translation>
    </message>
    <message>
      <source>Incomplete cells</source>
      <translation>Unvollständige Zellen</translation>
    </message>
    <message>
      <source>Largest sliding sums</source>
      <translation>Größte gleitende Summen</translation>
    </message>
    <message>
      <source>Finds each cell's largest sum in mm for each duration: a band for each, shortest first, then the coverage. Windows run by the clock, so a gap is never closed up.</source>
      <translation>Ermittelt für jede Zelle und Dauerstufe die größte Summe in mm: je ein Kanal, mit der kürzesten Dauerstufe beginnend, dann die Abdeckung. Die Zeitfenster laufen nach der Uhr, eine Lücke wird also nie übersprungen.</translation>
    </message>
    <message>
      <source>Minutes or with a unit: multiples of the input's step, up to 7 days.</source>
      <translation>In Minuten oder mit Einheit: Vielfache des Zeitschritts der Eingabe, bis zu 7 Tagen.</translation>
    </message>
    <message>
      <source>Each window's end in minutes since 1970, UTC; of equal windows the earliest.</source>
      <translation>Das Ende jedes Zeitfensters in Minuten seit 1970 (UTC); bei gleichen Summen das früheste.</translation>
    </message>
    <message>
      <source>Maxima</source>
      <translation>Maxima</translation>
    </message>
    <message>
      <source>Times of the maxima</source>
      <translation>Zeitpunkte der Maxima</translation>
    </message>
    <message>
      <source>Series for points and catchments</source>
      <translation>Zeitreihen für Punkte und Einzugsgebiete</translation>
    </message>
    <message>
      <source>Gives a row for each place and step: start and end in UTC, mm (empty where missing) and coverage.</source>
      <translation>Liefert je Ort und Zeitschritt eine Zeile: Beginn und Ende in UTC, mm (leer, wo Daten fehlen) und Abdeckung.</translation>
    </message>
    <message>
      <source>Series</source>
      <translation>Zeitreihen</translation>
    </message>
    <message>
      <source>Compare radar and gauges</source>
      <translation>Radar und Regenmesser vergleichen</translation>
    </message>
    <message>
      <source>Sets each gauge beside the radar cell in which it stood, over the intervals that both have whole. The radar is not adjusted. DWD's own gauges went into RW and YW, so only others are an independent check.</source>
      <translation>Stellt jeden Regenmesser neben die Radarzelle, in der er stand, über die Intervalle, die beide vollständig haben. Das Radar wird nicht angeeicht. Die Regenmesser des DWD sind in RW und YW eingeflossen; nur andere sind eine unabhängige Prüfung.</translation>
    </message>
    <message>
      <source>Points with the gauges' names, for gauges whose files state no position.</source>
      <translation>Punkte mit den Namen der Regenmesser, wenn deren Dateien keinen Standort angeben.</translation>
    </message>
    <message>
      <source>A point for each gauge, over the intervals of the coarser of the two.</source>
      <translation>Ein Punkt je Regenmesser, verglichen im gröberen der beiden Zeitschritte.</translation>
    </message>
    <message>
      <source>Each one's own largest sums, and those of the pairs.</source>
      <translation>Die jeweils eigenen größten Summen und die der Wertepaare.</translation>
    </message>
    <message>
      <source>Gauges: DWD's files or your own table</source>
      <translation>Regenmesser: Dateien des DWD oder eigene Tabelle</translation>
    </message>
    <message>
      <source>Radar and gauges</source>
      <translation>Radar und Regenmesser</translation>
    </message>
    <message>
      <source>Pairs</source>
      <translation>Wertepaare</translation>
    </message>
    <message>
      <source>{name} must be one of {options}.</source>
      <translation>Für {name} sind nur diese Werte möglich: {options}.</translation>
    </message>
    <message>
      <source>The extent cannot be read.</source>
      <translation>Die Ausdehnung ist nicht lesbar.</translation>
    </message>
    <message>
      <source>Give either a layer of places or a single place, not both.</source>
      <translation>Geben Sie entweder einen Layer mit Orten oder einen einzelnen Ort an, nicht beides.</translation>
    </message>
    <message>
      <source>QGIS cannot open the layer “{name}”.</source>
      <translation>QGIS kann den Layer „{name}“ nicht öffnen.</translation>
    </message>
    <message>
      <source>Choose a layer of places, or a single place.</source>
      <translation>Wählen Sie einen Layer mit Orten oder einen einzelnen Ort.</translation>
    </message>
    <message>
      <source>Download KOSTRA</source>
      <translation>KOSTRA herunterladen</translation>
    </message>
    <message>
      <source>KOSTRA's tables are needed.</source>
      <translation>Die KOSTRA-Tabellen werden benötigt.</translation>
    </message>
    <message>
      <source>Let the KOSTRA tables be downloaded, or choose their folder among the advanced parameters.</source>
      <translation>Lassen Sie die KOSTRA-Tabellen herunterladen oder wählen Sie ihren Ordner unter den fortgeschrittenen Parametern.</translation>
    </message>
    <message>
      <source>Give either radar data or gauges, and clear the other field.</source>
      <translation>Geben Sie entweder Radardaten oder Regenmesser an und leeren Sie das andere Feld.</translation>
    </message>
    <message>
      <source>How much rain?</source>
      <translation>Wie viel Regen?</translation>
    </message>
    <message>
      <source>How rare was it?</source>
      <translation>Wie selten war das?</translation>
    </message>
    <message>
      <source>Design rain</source>
      <translation>Bemessungsregen</translation>
    </message>
    <message>
      <source>My town's years</source>
      <translation>Meine Gemeinde über die Jahre</translation>
    </message>
    <message>
      <source>Data</source>
      <translation>Daten</translation>
    </message>
    <message>
      <source>The run needs another setting. The log says why.</source>
      <translation>Eine Einstellung muss geändert werden. Das Protokoll nennt den Grund.</translation>
    </message>
    <message>
      <source>Cancelled.</source>
      <translation>Abgebrochen.</translation>
    </message>
    <message>
      <source>Any mix of composites, archives, folders and stores, in any order. A loaded layer of the plugin brings its product, run and period. Missing data never counts as dry.</source>
      <translation>Komposits, Archive, Ordner und Datenspeicher, auch gemischt und in beliebiger Reihenfolge. Ein geladener Layer des Plugins bringt Produkt, Lauf und Zeitraum mit. Fehlende Daten gelten nie als trocken.</translation>
    </message>
    <message>
      <source>Picks one product of a mixed input, which is otherwise refused.</source>
      <translation>Wählt ein Produkt aus einer gemischten Eingabe, die sonst abgelehnt wird.</translation>
    </message>
    <message>
      <source>Picks one run of a mixed input. “best” joins RADKLIM and the RADOLAN after it.</source>
      <translation>Wählt einen Lauf aus einer gemischten Eingabe. „best“ verbindet RADKLIM mit dem anschließenden RADOLAN.</translation>
    </message>
    <message>
      <source>Such as 2021-07-14 06:00 or 14.07.2021 06:00. Without it, the input counts from its first step.</source>
      <translation>Zum Beispiel 14.07.2021 06:00 oder 2021-07-14 06:00. Ohne Angabe zählt die Eingabe ab ihrem ersten Zeitschritt.</translation>
    </message>
    <message>
      <source>The period holds the steps that end after its start and up to its end. A bare date means 24:00.</source>
      <translation>Der Zeitraum umfasst die Zeitschritte, die nach seinem Beginn und spätestens mit seinem Ende enden. Ein Datum ohne Uhrzeit steht für 24:00 Uhr.</translation>
    </message>
    <message>
      <source>Of the times that you type and of days. MEZ is UTC+1 all year. A time that names its zone keeps it.</source>
      <translation>Gilt für eingegebene Zeiten und für Tage. MEZ ist ganzjährig UTC+1. Eine Zeit, die ihre Zone nennt, behält sie.</translation>
    </message>
    <message>
      <source>What becomes of the cells that DWD has flagged as a possibly false echo.</source>
      <translation>Was mit den Zellen geschieht, die der DWD als mögliches Störecho markiert hat.</translation>
    </message>
    <message>
      <source>Coverage is the share of the expected steps in which a cell has a value. Below the least coverage there is no result; above it, an incomplete result is a lower bound and is never scaled up.</source>
      <translation>Die Abdeckung ist der Anteil der erwarteten Zeitschritte, in denen eine Zelle einen Wert hat. Unter der Mindestabdeckung gibt es kein Ergebnis; darüber ist ein unvollständiges Ergebnis ein Mindestwert und wird nie hochgerechnet.</translation>
    </message>
    <message>
      <source>In any CRS. The cells that it touches count.</source>
      <translation>In beliebigem KBS. Es zählen alle Zellen, die sie berührt.</translation>
    </message>
    <message>
      <source>In any CRS. The result covers their extent, and cells that they do not touch are empty.</source>
      <translation>In beliebigem KBS. Das Ergebnis umfasst ihre Ausdehnung; Zellen, die sie nicht berühren, bleiben leer.</translation>
    </message>
    <message>
      <source>Without it, the raster keeps DWD's grid. With it, each pixel takes the nearest cell's value.</source>
      <translation>Ohne Angabe bleibt das Raster des DWD erhalten. Sonst erhält jedes Pixel den Wert der nächsten Zelle.</translation>
    </message>
    <message>
      <source>Pixels are square, and their edges lie at multiples of this size.</source>
      <translation>Die Pixel sind quadratisch, und ihre Ränder liegen auf Vielfachen dieser Größe.</translation>
    </message>
    <message>
      <source>A point gets the value of its cell. A polygon gets the mean over its area with data, weighted by each cell's exact share of the ground. Features that are empty, invalid or off the grid are named in the log and left out.</source>
      <translation>Ein Punkt erhält den Wert seiner Zelle. Ein Polygon erhält das Mittel über seine Fläche mit Daten, gewichtet mit dem genauen Flächenanteil jeder Zelle. Objekte, die leer oder ungültig sind oder außerhalb des Rasters liegen, werden im Protokoll genannt und übergangen.</translation>
    </message>
    <message>
      <source>Names each place in the result. Without it, places go by their numbers.</source>
      <translation>Benennt jeden Ort im Ergebnis. Ohne Angabe werden die Orte nummeriert.</translation>
    </message>
    <message>
      <source>Degrees in either order, or coordinates with their CRS: 481710,5575910 [EPSG:25832].</source>
      <translation>Grad in beliebiger Reihenfolge oder Koordinaten mit ihrem KBS: 481710,5575910 [EPSG:25832].</translation>
    </message>
    <message>
      <source>Gauges are DWD's station files as they are shipped, what “Bring in gauges” has written, or your own table if it says what it holds. Points with the gauges' names, or a single place, say where your own stand.</source>
      <translation>Regenmesser sind die Stationsdateien des DWD, wie er sie ausliefert, das Ergebnis von „Regenmesser einlesen“ oder Ihre eigene Tabelle, wenn sie angibt, was sie enthält. Wo Ihre eigenen stehen, sagen Punkte mit ihren Namen oder ein einzelner Ort.</translation>
    </message>
    <message>
      <source>For your own table, if it states no zone. In a script that leaves this out, a TIMEZONE that it names counts.</source>
      <translation>Für eine eigene Tabelle, die keine Zone nennt. Fehlt die Angabe in einem Skript, gilt eine dort genannte TIMEZONE.</translation>
    </message>
    <message>
      <source>For your own table: which end of its step a row's time is.</source>
      <translation>Für eine eigene Tabelle: ob die Zeit einer Zeile den Beginn oder das Ende ihres Zeitschritts bezeichnet.</translation>
    </message>
    <message>
      <source>For your own table. Dry holds from the day of its first row to that of its last.</source>
      <translation>Für eine eigene Tabelle. „Trocken“ gilt vom Tag ihrer ersten bis zum Tag ihrer letzten Zeile.</translation>
    </message>
    <message>
      <source>On the clock of the time zone. DWD's rain day begins at 05:50 UTC.</source>
      <translation>Nach der Uhrzeit der Zeitzone. Der Niederschlagstag des DWD beginnt um 05:50 UTC.</translation>
    </message>
    <message>
      <source>A multiple of the input's step.</source>
      <translation>Ein Vielfaches des Zeitschritts der Eingabe.</translation>
    </message>
    <message>
      <source>Multiples of the input's step, up to 7 days. Without any, all of KOSTRA's that fit are used.</source>
      <translation>Vielfache des Zeitschritts der Eingabe, bis zu 7 Tagen. Ohne Angabe werden alle passenden aus KOSTRA verwendet.</translation>
    </message>
    <message>
      <source>DWD's tables, zipped or not. Without a folder, those that were downloaded earlier are used.</source>
      <translation>Die Tabellen des DWD, gezippt oder entpackt. Ohne Ordner werden die zuvor heruntergeladenen verwendet.</translation>
    </message>
    <message>
      <source>They are fetched once, into that folder or else into your QGIS profile.</source>
      <translation>Sie werden einmal abgerufen und in diesem Ordner abgelegt, sonst in Ihrem QGIS-Profil.</translation>
    </message>
    <message>
      <source>Change it only for a mirror of DWD's open data.</source>
      <translation>Nur für einen Spiegelserver der offenen Daten des DWD zu ändern.</translation>
    </message>
    <message>
      <source>With a design return period it says whether that storm was exceeded, in the durations that load the drains. The answer is never “no” where a gap matters or the period cuts the event.</source>
      <translation>Mit einer Bemessungswiederkehrzeit wird angegeben, ob dieser Regen in den Dauerstufen überschritten wurde, die den Kanal belasten. Die Antwort lautet nie „nein“, wenn eine Lücke ins Gewicht fällt oder der Zeitraum das Ereignis abschneidet.</translation>
    </message>
    <message>
      <source>Longer durations do not decide whether the design storm was exceeded.</source>
      <translation>Längere Dauerstufen entscheiden nicht darüber, ob der Bemessungsregen überschritten wurde.</translation>
    </message>
    <message>
      <source>From 1 to 100 years. Where it is empty, the common design return period counts.</source>
      <translation>Von 1 bis 100 Jahren. Wo das Feld leer ist, gilt die gemeinsame Bemessungswiederkehrzeit.</translation>
    </message>
    <message>
      <source>0 takes the cell alone. Pooling flattens mountains, so choose a smaller radius there.</source>
      <translation>Bei 0 zählt die Zelle allein. Das Zusammenfassen ebnet Gebirge ein; wählen Sie dort einen kleineren Umkreis.</translation>
    </message>
    <message>
      <source>Of the PDF.</source>
      <translation>Gilt für das PDF.</translation>
    </message>
    <message>
      <source>UVF and MD take a file for each place.</source>
      <translation>UVF und MD brauchen je Ort eine Datei.</translation>
    </message>
    <message>
      <source>Which end of its step a time in the file is.</source>
      <translation>Ob eine Zeit in der Datei den Beginn oder das Ende ihres Zeitschritts bezeichnet.</translation>
    </message>
    <message>
      <source>Given a SWMM model, it also writes a copy in which each subcatchment has its own gauge on this rain. The places must have the subcatchments' names.</source>
      <translation>Mit einem SWMM-Modell entsteht außerdem eine Kopie, in der jedes Teileinzugsgebiet seinen eigenen Regenmesser mit diesem Regen hat. Die Orte müssen wie die Teileinzugsgebiete heißen.</translation>
    </message>
    <message>
      <source>The copy then runs from the rain's start to two hours after its end.</source>
      <translation>Die Kopie rechnet dann vom Beginn des Regens bis zwei Stunden nach seinem Ende.</translation>
    </message>
    <message>
      <source>Without a name it lies beside the rain, and has “_radar” in its name.</source>
      <translation>Ohne Angabe liegt sie neben der Regendatei und trägt „_radar“ im Namen.</translation>
    </message>
    <message>
      <source>Convert a composite to GeoTIFF</source>
      <translation>Komposit in GeoTIFF umwandeln</translation>
    </message>
    <message>
      <source>Writes one composite as a compressed GeoTIFF. Band 1 is the value in mm or dBZ. Band 2 adds up the flags: 1 filled from gauges, 2 missing, 4 negative, 8 clutter.</source>
      <translation>Schreibt ein Komposit als komprimiertes GeoTIFF. Kanal 1 ist der Wert in mm oder dBZ. Kanal 2 ist die Summe der Kennungen: 1 aus Regenmessern ergänzt, 2 Fehlwert, 4 negativ, 8 Clutter.</translation>
    </message>
    <message>
      <source>It keeps DWD's grid unless you choose a target CRS. Then each pixel of 250 m takes the value of the nearest cell.</source>
      <translation>Das Raster des DWD bleibt erhalten, solange Sie kein Ziel-KBS wählen. Andernfalls erhält jedes Pixel von 250 m den Wert der nächstgelegenen Zelle.</translation>
    </message>
    <message>
      <source>To take one step out of an archive, give its start and end.</source>
      <translation>Um einen Zeitschritt aus einem Archiv zu entnehmen, geben Sie seinen Beginn und sein Ende an.</translation>
    </message>
    <message>
      <source>Composite</source>
      <translation>Komposit</translation>
    </message>
    <message>
      <source>Masks as polygons</source>
      <translation>Masken als Polygone</translation>
    </message>
    <message>
      <source>Gives the missing, cluttered and gauge-filled cells of one composite as polygons in EPSG:25832, for hatching, clipping and areas. Each patch is a feature with its number of cells.</source>
      <translation>Liefert die fehlenden, als Clutter markierten und aus Regenmessern ergänzten Zellen eines Komposits als Polygone in EPSG:25832, zum Schraffieren, Ausschneiden und für Flächen. Jeder Fleck ist ein Objekt mit der Zahl seiner Zellen.</translation>
    </message>
    <message>
      <source>Masks</source>
      <translation>Masken</translation>
    </message>
    <message>
      <source>Radar sites</source>
      <translation>Radarstandorte</translation>
    </message>
    <message>
      <source>DWD's radar sites as points, one for each operating period, as of October 2018. With a date, only those that operated on that day; first and last days both count.</source>
      <translation>Die Radarstandorte des DWD als Punkte, einer je Betriebszeitraum, Stand Oktober 2018. Mit einem Datum nur die an diesem Tag betriebenen; erster und letzter Tag zählen mit.</translation>
    </message>
    <message>
      <source>Without a date, all sites are given.</source>
      <translation>Ohne Datum werden alle Standorte ausgegeben.</translation>
    </message>
    <message>
      <source>Operating on</source>
      <translation>In Betrieb am</translation>
    </message>
    <message>
      <source>Inventory of steps</source>
      <translation>Bestand der Zeitschritte</translation>
    </message>
    <message>
      <source>Reads all of the input and lists every expected step with its start and end in UTC, its file and its status: ok, absent, damaged, or conflict if two files differ.</source>
      <translation>Liest die ganze Eingabe und listet jeden erwarteten Zeitschritt mit Beginn und Ende in UTC, Datei und Status auf: ok, absent (fehlt), damaged (beschädigt) oder conflict (zwei Dateien widersprechen sich).</translation>
    </message>
    <message>
      <source>Inventory</source>
      <translation>Bestand</translation>
    </message>
    <message>
      <source>Download from DWD</source>
      <translation>Vom DWD herunterladen</translation>
    </message>
    <message>
      <source>Gets RW (hourly), YW (5 minutes) or SF (daily) for a period. Without a run it takes RADKLIM with its supplements as far as that reaches, and operational RADOLAN after it. Each product and run gets a subfolder. Whole files are not fetched again, and broken transfers resume.</source>
      <translation>Lädt RW (stündlich), YW (5 Minuten) oder SF (täglich) für einen Zeitraum. Ohne Angabe eines Laufs wird RADKLIM samt Nachträgen geladen, soweit es reicht, danach operationelles RADOLAN. Jedes Produkt und jeder Lauf erhält einen Unterordner. Vollständige Dateien werden nicht erneut geladen, abgebrochene Übertragungen werden fortgesetzt.</translation>
    </message>
    <message>
      <source>YW shows cloudbursts, and is far larger than RW.</source>
      <translation>YW zeigt Wolkenbrüche und ist weit größer als RW.</translation>
    </message>
    <message>
      <source>RADKLIM is reprocessed and homogeneous. RADOLAN reaches up to the last hours.</source>
      <translation>RADKLIM ist nachprozessiert und homogen. RADOLAN reicht bis zu den letzten Stunden.</translation>
    </message>
    <message>
      <source>Such as 2021-07-14 06:00 or 14.07.2021 06:00.</source>
      <translation>Zum Beispiel 14.07.2021 06:00 oder 2021-07-14 06:00.</translation>
    </message>
    <message>
      <source>Folder</source>
      <translation>Ordner</translation>
    </message>
    <message>
      <source>Pool over the cells within (km)</source>
      <translation>Zellen zusammenfassen im Umkreis von (km)</translation>
    </message>
    <message>
      <source>Keep an area as a store</source>
      <translation>Gebiet als Datenspeicher ablegen</translation>
    </message>
    <message>
      <source>Cuts an area out of the input into a compact store for long series. Every tool takes the store as input and gives the same results, far faster. It is a Zarr folder that xarray opens too.</source>
      <translation>Schneidet ein Gebiet aus den Eingabedaten aus und legt es in einem kompakten Datenspeicher für lange Zeitreihen ab. Jedes Werkzeug nimmt den Datenspeicher als Eingabe und liefert dieselben Ergebnisse, nur viel schneller. Er ist ein Zarr-Ordner, den auch xarray öffnet.</translation>
    </message>
    <message>
      <source>An existing store is extended, and an interrupted run goes on where it stopped.</source>
      <translation>Ein vorhandener Datenspeicher wird erweitert, und ein unterbrochener Lauf setzt dort fort, wo er aufgehört hat.</translation>
    </message>
    <message>
      <source>With the run “best” it holds RADKLIM and the RADOLAN after it. Run the same again to bring it up to date: a new year of RADKLIM then takes the place of RADOLAN.</source>
      <translation>Mit dem Lauf „best“ enthält er RADKLIM und das anschließende RADOLAN. Führen Sie dasselbe erneut aus, um ihn zu aktualisieren: Ein neues RADKLIM-Jahr tritt dann an die Stelle von RADOLAN.</translation>
    </message>
    <message>
      <source>Fetches all of Germany a month at a time, and keeps only your area. It needs a product and a start; without an end it reaches up to now.</source>
      <translation>Ruft Monat für Monat ganz Deutschland ab und behält nur Ihr Gebiet. Dazu sind Produkt und Beginn nötig; ohne Ende reicht der Datenspeicher bis jetzt.</translation>
    </message>
    <message>
      <source>Leave 10 km around a town, over which its statistics are pooled. To extend a store, leave it empty.</source>
      <translation>Lassen Sie um eine Gemeinde 10 km Rand, über den ihre Statistik zusammengefasst wird. Zum Erweitern eines Datenspeichers bleibt das Feld leer.</translation>
    </message>
    <message>
      <source>Fill it straight from DWD's server</source>
      <translation>Direkt vom Server des DWD füllen</translation>
    </message>
    <message>
      <source>Store (a new or empty folder, or a store to extend)</source>
      <translation>Datenspeicher (neuer oder leerer Ordner oder vorhandener Datenspeicher)</translation>
    </message>
    <message>
      <source>Give either an input or the download, not both.</source>
      <translation>Geben Sie entweder Eingabedaten oder den Download an, nicht beides.</translation>
    </message>
    <message>
      <source>Drop its folder on QGIS, or give it as input: {folder}</source>
      <translation>Ziehen Sie seinen Ordner auf QGIS oder geben Sie ihn als Eingabe an: {folder}</translation>
    </message>
    <message>
      <source>Find events</source>
      <translation>Ereignisse suchen</translation>
    </message>
    <message>
      <source>Lists independent rain events, ranked, with length, sum, peak and coverage. An event must reach every threshold above zero. KOSTRA is needed only for return periods. On a store, decades take seconds.</source>
      <translation>Listet unabhängige Regenereignisse nach Rang mit Dauer, Summe, Spitze und Abdeckung auf. Ein Ereignis muss jede Schwelle über null erreichen. KOSTRA wird nur für Wiederkehrzeiten benötigt. Mit einem Datenspeicher sind Jahrzehnte in Sekunden durchsucht.</translation>
    </message>
    <message>
      <source>A polygon is judged by its worst cell, in this and in the other thresholds.</source>
      <translation>Für ein Polygon zählt bei dieser und den anderen Schwellen seine am stärksten betroffene Zelle.</translation>
    </message>
    <message>
      <source>Only time that is known to be dry separates two events; a gap does not.</source>
      <translation>Nur nachweislich trockene Zeit trennt zwei Ereignisse, eine Lücke nicht.</translation>
    </message>
    <message>
      <source>Which of DWD's thresholds was reached, not whether a warning was issued.</source>
      <translation>Welche Schwelle des DWD erreicht wurde, nicht ob tatsächlich gewarnt wurde.</translation>
    </message>
    <message>
      <source>It needs KOSTRA's tables.</source>
      <translation>Dazu sind die KOSTRA-Tabellen nötig.</translation>
    </message>
    <message>
      <source>Each place has its own ranks.</source>
      <translation>Jeder Ort hat seine eigene Rangfolge.</translation>
    </message>
    <message>
      <source>Rarity, or without KOSTRA the wettest hour</source>
      <translation>Seltenheit, ohne KOSTRA die regenreichste Stunde</translation>
    </message>
    <message>
      <source>Rarity</source>
      <translation>Seltenheit</translation>
    </message>
    <message>
      <source>Wettest step</source>
      <translation>Regenreichster Zeitschritt</translation>
    </message>
    <message>
      <source>Dry time between events (such as 30 min or 4 h)</source>
      <translation>Trockenzeit zwischen Ereignissen (z. B. 30 min oder 4 h)</translation>
    </message>
    <message>
      <source>Least sum (mm)</source>
      <translation>Mindestsumme (mm)</translation>
    </message>
    <message>
      <source>Least warning level (2 to 4; 0 for any)</source>
      <translation>Mindestwarnstufe (2 bis 4; 0 für alle)</translation>
    </message>
    <message>
      <source>Least return period (years; 0 for any)</source>
      <translation>Mindestwiederkehrzeit (Jahre; 0 für alle)</translation>
    </message>
    <message>
      <source>Rank by</source>
      <translation>Rangfolge nach</translation>
    </message>
    <message>
      <source>Events</source>
      <translation>Ereignisse</translation>
    </message>
    <message>
      <source>Heavy-rain statistics</source>
      <translation>Starkregenstatistik</translation>
    </message>
    <message>
      <source>Estimates the depth for each duration and return period from a place's own annual maxima, after DWA-A 531 (2025), with a range of 95 % and KOSTRA's depth beside it. It is no substitute for KOSTRA.</source>
      <translation>Schätzt aus den Jahresmaxima eines Ortes die Niederschlagshöhe je Dauerstufe und Wiederkehrzeit nach DWA-A 531 (2025), mit einer Spanne von 95 % und dem KOSTRA-Wert daneben. Das ersetzt KOSTRA nicht.</translation>
    </message>
    <message>
      <source>It needs ten years, each with 172 days of data from March to October or 128 from April to September. Other years are left out and named. Outlying maxima are named and kept. On a store it takes seconds.</source>
      <translation>Nötig sind zehn Jahre mit jeweils 172 Tagen Daten von März bis Oktober oder 128 Tagen von April bis September. Andere Jahre werden ausgelassen und genannt. Ausreißer werden genannt und bleiben enthalten. Mit einem Datenspeicher dauert das Sekunden.</translation>
    </message>
    <message>
      <source>Up to 12, from 1 to 1,000 years. Without any, KOSTRA's are used.</source>
      <translation>Bis zu 12, von 1 bis 1000 Jahren. Ohne Angabe werden die aus KOSTRA verwendet.</translation>
    </message>
    <message>
      <source>A PDF with a page for each place.</source>
      <translation>Ein PDF mit einer Seite je Ort.</translation>
    </message>
    <message>
      <source>Return periods (years, such as 2, 5, 100)</source>
      <translation>Wiederkehrzeiten (Jahre, z. B. 2, 5, 100)</translation>
    </message>
    <message>
      <source>Chart</source>
      <translation>Diagramm</translation>
    </message>
    <message>
      <source>Return period</source>
      <translation>Wiederkehrzeit</translation>
    </message>
    <message>
      <source>Own heavy-rain statistics</source>
      <translation>Eigene Starkregenstatistik</translation>
    </message>
    <message>
      <source>Climatology map</source>
      <translation>Klimakarte</translation>
    </message>
    <message>
      <source>Maps one statistic of each cell over years. Band 1 is the statistic, band 2 the coverage. A depth for a return period also has the ends of its range of 95 %.</source>
      <translation>Stellt eine Kenngröße jeder Zelle über mehrere Jahre dar. Kanal 1 ist die Kenngröße, Kanal 2 die Abdeckung. Zur Niederschlagshöhe einer Wiederkehrzeit kommen die Grenzen ihrer 95-%-Spanne.</translation>
    </message>
    <message>
      <source>The mean sum is that of the years which reach the least coverage. The two shares show a radar's spokes and blind spots.</source>
      <translation>Die mittlere Summe gilt für die Jahre, die die Mindestabdeckung erreichen. Die beiden Anteile zeigen Speichen und blinde Flecken eines Radars.</translation>
    </message>
    <message>
      <source>Without any, the whole year counts. Months that run through New Year, such as 11-4, make one season.</source>
      <translation>Ohne Angabe zählt das ganze Jahr. Monate über den Jahreswechsel, z. B. 11-4, bilden eine Saison.</translation>
    </message>
    <message>
      <source>DWD's depth for this level and the duration. Windows that overlap count once.</source>
      <translation>Die Niederschlagshöhe des DWD für diese Warnstufe und die Dauerstufe. Überlappende Zeitfenster zählen nur einmal.</translation>
    </message>
    <message>
      <source>It takes the place of the warning level.</source>
      <translation>Er tritt an die Stelle der Warnstufe.</translation>
    </message>
    <message>
      <source>The depth is fitted as in “Heavy-rain statistics”, and is no substitute for KOSTRA.</source>
      <translation>Die Niederschlagshöhe wird wie in der „Starkregenstatistik“ geschätzt und ersetzt KOSTRA nicht.</translation>
    </message>
    <message>
      <source>Warning level {level} ({mm} mm for 1 h)</source>
      <translation>Warnstufe {level} ({mm} mm bei 1 h)</translation>
    </message>
    <message>
      <source>Return period (years)</source>
      <translation>Wiederkehrzeit (Jahre)</translation>
    </message>
    <message>
      <source>Or a threshold of your own (mm)</source>
      <translation>Oder ein eigener Schwellenwert (mm)</translation>
    </message>
    <message>
      <source>Statistic</source>
      <translation>Kenngröße</translation>
    </message>
    <message>
      <source>Months (such as 5-9)</source>
      <translation>Monate (z. B. 5-9)</translation>
    </message>
    <message>
      <source>Duration, for a threshold or a return period</source>
      <translation>Dauerstufe, für Schwellenwert oder Wiederkehrzeit</translation>
    </message>
    <message>
      <source>Threshold</source>
      <translation>Schwellenwert</translation>
    </message>
    <message>
      <source>A map shows one duration. Write such as 90 min.</source>
      <translation>Eine Karte zeigt eine einzige Dauerstufe. Schreiben Sie z. B. 90 min.</translation>
    </message>
    <message>
      <source>Annual maxima</source>
      <translation>Jahresmaxima</translation>
    </message>
    <message>
      <source>For each place, calendar year and duration: the largest sliding sum with its time, and the year's coverage. A window belongs to the year in which it ends.</source>
      <translation>Je Ort, Kalenderjahr und Dauerstufe: die größte gleitende Summe mit ihrem Zeitpunkt und die Abdeckung des Jahres. Ein Zeitfenster gehört zu dem Jahr, in dem es endet.</translation>
    </message>
    <message>
      <source>A point gets the values of its KOSTRA cell, and a polygon their mean by area. Values between KOSTRA's durations and return periods are interpolated in the logarithm; none is extrapolated.</source>
      <translation>Ein Punkt erhält die Werte seines KOSTRA-Rasterfelds, ein Polygon deren flächengewichtetes Mittel. Werte zwischen den Dauerstufen und Wiederkehrzeiten von KOSTRA werden logarithmisch interpoliert; extrapoliert wird nicht.</translation>
    </message>
    <message>
      <source>Design rain from KOSTRA</source>
      <translation>Bemessungsregen nach KOSTRA</translation>
    </message>
    <message>
      <source>Gives KOSTRA-DWD-2020's depth, yield and tolerance for each place, duration and return period, as a table, as a sheet for each place, and as a raster of KOSTRA's own cells.</source>
      <translation>Liefert Niederschlagshöhe, Regenspende und Toleranz nach KOSTRA-DWD-2020 für jeden Ort, jede Dauerstufe und jede Wiederkehrzeit: als Tabelle, als Datenblatt je Ort und als Raster der KOSTRA-Rasterfelder.</translation>
    </message>
    <message>
      <source>It stands at the top of the PDF.</source>
      <translation>Er steht im Kopf des PDF.</translation>
    </message>
    <message>
      <source>From 5 min to 7 d. Without any, all of KOSTRA's are used.</source>
      <translation>Von 5 min bis 7 d. Ohne Angabe werden alle aus KOSTRA verwendet.</translation>
    </message>
    <message>
      <source>From 1 to 100 years. Without any, all of KOSTRA's are used.</source>
      <translation>Von 1 bis 100 Jahren. Ohne Angabe werden alle aus KOSTRA verwendet.</translation>
    </message>
    <message>
      <source>A PDF with a page for each of up to 200 places.</source>
      <translation>Ein PDF mit einer Seite je Ort, für bis zu 200 Orte.</translation>
    </message>
    <message>
      <source>A GeoTIFF with a band for each duration and return period.</source>
      <translation>Ein GeoTIFF mit einem Kanal je Dauerstufe und Wiederkehrzeit.</translation>
    </message>
    <message>
      <source>Language</source>
      <translation>Sprache</translation>
    </message>
    <message>
      <source>Name of the place</source>
      <translation>Name des Ortes</translation>
    </message>
    <message>
      <source>Sheet</source>
      <translation>Datenblatt</translation>
    </message>
    <message>
      <source>KOSTRA cells</source>
      <translation>KOSTRA-Rasterfelder</translation>
    </message>
    <message>
      <source>The sheets hold at most 200 places, 22 durations and 9 return periods. Choose fewer, or no sheet.</source>
      <translation>Die Datenblätter fassen höchstens 200 Orte, 22 Dauerstufen und 9 Wiederkehrzeiten. Wählen Sie weniger oder überspringen Sie das Datenblatt.</translation>
    </message>
    <message>
      <source>KOSTRA's cells are written as GeoTIFF: the name must end in .tif.</source>
      <translation>Die KOSTRA-Rasterfelder werden als GeoTIFF geschrieben: Der Name muss auf .tif enden.</translation>
    </message>
    <message>
      <source>synthetic design depths</source>
      <translation>synthetische Bemessungshöhen</translation>
    </message>
    <message>
      <source>Model storm from KOSTRA</source>
      <translation>Modellregen nach KOSTRA</translation>
    </message>
    <message>
      <source>Writes Euler's type II or a block rain for each place, in steps of five minutes, as a file for a model or a spreadsheet. A text file beside it states what the storm is.</source>
      <translation>Schreibt für jeden Ort einen Modellregen Euler Typ II oder einen Blockregen in Schritten von fünf Minuten, als Datei für ein Modell oder eine Tabellenkalkulation. Eine Textdatei daneben beschreibt den Regen.</translation>
    </message>
    <message>
      <source>Euler's type II has its peak after three tenths of the duration. A block rain is even.</source>
      <translation>Euler Typ II hat seine Spitze nach drei Zehnteln der Dauer. Ein Blockregen ist gleichmäßig.</translation>
    </message>
    <message>
      <source>A multiple of 5 min.</source>
      <translation>Ein Vielfaches von 5 min.</translation>
    </message>
    <message>
      <source>From 1 to 100 years.</source>
      <translation>Von 1 bis 100 Jahren.</translation>
    </message>
    <message>
      <source>It takes the place of the return period, and needs no KOSTRA tables.</source>
      <translation>Sie tritt an die Stelle der Wiederkehrzeit; KOSTRA-Tabellen sind dann nicht nötig.</translation>
    </message>
    <message>
      <source>Scales the whole storm by the tolerance of its duration.</source>
      <translation>Erhöht den ganzen Regen um den Toleranzbetrag seiner Dauerstufe.</translation>
    </message>
    <message>
      <source>Without it, the storm begins with the model's simulation, or else on 1 January 2000.</source>
      <translation>Ohne Angabe setzt der Regen mit der Simulation des Modells ein, sonst am 1. Januar 2000.</translation>
    </message>
    <message>
      <source>Block rain</source>
      <translation>Blockregen</translation>
    </message>
    <message>
      <source>Euler type II</source>
      <translation>Euler Typ II</translation>
    </message>
    <message>
      <source>Shape</source>
      <translation>Verlauf</translation>
    </message>
    <message>
      <source>Duration</source>
      <translation>Dauerstufe</translation>
    </message>
    <message>
      <source>Or the depth of a block rain (mm)</source>
      <translation>Oder die Höhe eines Blockregens (mm)</translation>
    </message>
    <message>
      <source>Add KOSTRA's tolerance</source>
      <translation>KOSTRA-Toleranzbetrag aufschlagen</translation>
    </message>
    <message>
      <source>By the file's suffix</source>
      <translation>Nach Dateiendung</translation>
    </message>
    <message>
      <source>End of the interval</source>
      <translation>Ende des Intervalls</translation>
    </message>
    <message>
      <source>Start of the interval</source>
      <translation>Beginn des Intervalls</translation>
    </message>
    <message>
      <source>Format</source>
      <translation>Format</translation>
    </message>
    <message>
      <source>Time stamp in UVF and ZRXP</source>
      <translation>Zeitstempel in UVF und ZRXP</translation>
    </message>
    <message>
      <source>SWMM model to connect to the rain</source>
      <translation>SWMM-Modell, das den Regen erhalten soll</translation>
    </message>
    <message>
      <source>Set the simulation period to the rain</source>
      <translation>Simulationszeitraum an den Regen anpassen</translation>
    </message>
    <message>
      <source>All files</source>
      <translation>Alle Dateien</translation>
    </message>
    <message>
      <source>File</source>
      <translation>Datei</translation>
    </message>
    <message>
      <source>Connected copy of the model (otherwise beside the file)</source>
      <translation>Angeschlossene Kopie des Modells (sonst neben der Datei)</translation>
    </message>
    <message>
      <source>An event has no start or no end.</source>
      <translation>Einem Ereignis fehlt der Beginn oder das Ende.</translation>
    </message>
    <message>
      <source>Rain for my model or Excel</source>
      <translation>Regen für mein Modell oder Excel</translation>
    </message>
    <message>
      <source>Writes the series in the chosen time zone. A text file beside it states the zone, the stamping, changed ids, every gap and every filled step. SWMM cannot mark a gap, so one that matters is refused until you say what becomes of it.</source>
      <translation>Schreibt die Zeitreihen in der gewählten Zeitzone. Eine Textdatei daneben nennt die Zeitzone, die Zeitstempel, geänderte Kennungen, jede Lücke und jeden ergänzten Zeitschritt. SWMM kann Lücken nicht kennzeichnen; eine Lücke, auf die es ankommt, wird deshalb abgelehnt, bis Sie entscheiden, was mit ihr geschieht.</translation>
    </message>
    <message>
      <source>Given rows of “Find events”, it writes only those events, each at its true time.</source>
      <translation>Mit Zeilen der Ereignistabelle werden nur diese Ereignisse geschrieben, jedes zu seiner wahren Zeit.</translation>
    </message>
    <message>
      <source>So much of the series is kept around each event.</source>
      <translation>So viel der Zeitreihe bleibt um jedes Ereignis erhalten.</translation>
    </message>
    <message>
      <source>What a method cannot fill stays a gap. Every filled step is put on record.</source>
      <translation>Was ein Verfahren nicht ergänzen kann, bleibt eine Lücke. Jeder ergänzte Zeitschritt wird vermerkt.</translation>
    </message>
    <message>
      <source>The nearest that has the step is taken. Its steps must add up to the rain's.</source>
      <translation>Verwendet wird der nächste, der den Zeitschritt gemessen hat. Seine Zeitschritte müssen in denen des Regens aufgehen.</translation>
    </message>
    <message>
      <source>Only these events</source>
      <translation>Nur diese Ereignisse</translation>
    </message>
    <message>
      <source>Time before and after each event</source>
      <translation>Zeit vor und nach jedem Ereignis</translation>
    </message>
    <message>
      <source>Choose the gauges from which the gaps are to be filled (FILL_GAUGES).</source>
      <translation>Wählen Sie die Regenmesser, aus denen die Lücken ergänzt werden sollen (FILL_GAUGES).</translation>
    </message>
    <message>
      <source>Columns with rain</source>
      <translation>Spalten mit Regen</translation>
    </message>
    <message>
      <source>Column with the gauges' names</source>
      <translation>Spalte mit den Namen</translation>
    </message>
    <message>
      <source>The values are</source>
      <translation>Die Werte sind</translation>
    </message>
    <message>
      <source>Millimetres in one unit or tip</source>
      <translation>Millimeter je Einheit oder Kippung</translation>
    </message>
    <message>
      <source>Step of the result</source>
      <translation>Zeitschritt des Ergebnisses</translation>
    </message>
    <message>
      <source>Time zone of the gauge table</source>
      <translation>Zeitzone der Messtabelle</translation>
    </message>
    <message>
      <source>Order of the date</source>
      <translation>Reihenfolge im Datum</translation>
    </message>
    <message>
      <source>A gauge's time stamp is the</source>
      <translation>Zeitstempel der Messung</translation>
    </message>
    <message>
      <source>Steps without a row</source>
      <translation>Zeitschritte ohne Zeile</translation>
    </message>
    <message>
      <source>As the table states</source>
      <translation>Wie in der Tabelle angegeben</translation>
    </message>
    <message>
      <source>The depth in each step</source>
      <translation>Die Höhe je Zeitschritt</translation>
    </message>
    <message>
      <source>A rate for an hour</source>
      <translation>Eine Intensität je Stunde</translation>
    </message>
    <message>
      <source>A running total</source>
      <translation>Eine laufende Summe</translation>
    </message>
    <message>
      <source>A row for each tip of the bucket</source>
      <translation>Eine Zeile je Kippung der Wippe</translation>
    </message>
    <message>
      <source>MEZ: winter time all year</source>
      <translation>MEZ: ganzjährig Winterzeit</translation>
    </message>
    <message>
      <source>Europe/Berlin: with summer time</source>
      <translation>Europe/Berlin: mit Sommerzeit</translation>
    </message>
    <message>
      <source>Day, month, year</source>
      <translation>Tag, Monat, Jahr</translation>
    </message>
    <message>
      <source>Month, day, year</source>
      <translation>Monat, Tag, Jahr</translation>
    </message>
    <message>
      <source>Year, month, day</source>
      <translation>Jahr, Monat, Tag</translation>
    </message>
    <message>
      <source>are dry: only rain is listed</source>
      <translation>sind trocken: Nur Regen ist aufgeführt</translation>
    </message>
    <message>
      <source>are missing</source>
      <translation>fehlen</translation>
    </message>
    <message>
      <source>Either choose gauge files, or let DWD's gauges be downloaded.</source>
      <translation>Wählen Sie entweder Dateien von Regenmessern oder lassen Sie die des DWD herunterladen.</translation>
    </message>
    <message>
      <source>Bring in gauges</source>
      <translation>Regenmesser einlesen</translation>
    </message>
    <message>
      <source>Reads a logger's table as you describe it, or downloads DWD's gauges around some places. It writes one plain file that every other tool reads with no further settings, and a point for each gauge.</source>
      <translation>Liest die Tabelle eines Loggers so, wie Sie sie beschreiben, oder lädt die Regenmesser des DWD im Umkreis von Orten herunter. Es entstehen eine schlichte Datei, die jedes andere Werkzeug ohne weitere Einstellungen liest, und ein Punkt je Regenmesser.</translation>
    </message>
    <message>
      <source>What you leave open is taken from the table's titles and the lines above them. The log names all that is passed over.</source>
      <translation>Was Sie offenlassen, wird den Spaltentiteln und den Zeilen darüber entnommen. Das Protokoll nennt alles, was übergangen wird.</translation>
    </message>
    <message>
      <source>It needs a start, an end and at least one place.</source>
      <translation>Dazu sind Beginn, Ende und mindestens ein Ort nötig.</translation>
    </message>
    <message>
      <source>DWD has more gauges with longer steps.</source>
      <translation>Mit längeren Zeitschritten hat der DWD mehr Regenmesser.</translation>
    </message>
    <message>
      <source>All gauges within it that have data in the period are fetched.</source>
      <translation>Abgerufen werden alle Regenmesser darin, die Daten im Zeitraum haben.</translation>
    </message>
    <message>
      <source>For a download, where to look. Otherwise points with the gauges' names, which say where they stand.</source>
      <translation>Beim Herunterladen: wo gesucht wird. Sonst Punkte mit den Namen der Regenmesser, die deren Standort angeben.</translation>
    </message>
    <message>
      <source>By title or by number from 1, separated by semicolons or commas.</source>
      <translation>Mit Titel oder mit Nummer ab 1, getrennt durch Semikolon oder Komma.</translation>
    </message>
    <message>
      <source>By title or by number from 1, for a table with several gauges below each other.</source>
      <translation>Mit Titel oder mit Nummer ab 1, für eine Tabelle mit mehreren Regenmessern untereinander.</translation>
    </message>
    <message>
      <source>Once you say what they are, values that cannot be rain become gaps.</source>
      <translation>Sobald Sie angeben, was die Werte sind, werden solche, die kein Regen sein können, zu Lücken.</translation>
    </message>
    <message>
      <source>Such as 25.4 for inches, or 0.2 for the tips of a bucket.</source>
      <translation>Zum Beispiel 25,4 für Zoll oder 0,2 für die Kippungen einer Wippe.</translation>
    </message>
    <message>
      <source>For dates such as 03/04/2021.</source>
      <translation>Für Datumsangaben wie 03/04/2021.</translation>
    </message>
    <message>
      <source>A multiple of the table's step; for tips any, and 5 min unless you give one. A step that the rows do not fill is a gap.</source>
      <translation>Ein Vielfaches des Zeitschritts der Tabelle; bei Kippungen beliebig und ohne Angabe 5 min. Ein Zeitschritt, den die Zeilen nicht ausfüllen, ist eine Lücke.</translation>
    </message>
    <message>
      <source>A CSV file with the columns id, start, end, mm, longitude and latitude, and for DWD's gauges source.</source>
      <translation>Eine CSV-Datei mit den Spalten id, start, end, mm, longitude und latitude, bei Regenmessern des DWD auch source.</translation>
    </message>
    <message>
      <source>The points name that file, so keep the two together.</source>
      <translation>Die Punkte verweisen auf diese Datei; bewahren Sie beide zusammen auf.</translation>
    </message>
    <message>
      <source>Download DWD's gauges around the places</source>
      <translation>Regenmesser des DWD im Umkreis der Orte herunterladen</translation>
    </message>
    <message>
      <source>Step of DWD's gauges</source>
      <translation>Zeitschritt der DWD-Regenmesser</translation>
    </message>
    <message>
      <source>Radius around the places (km)</source>
      <translation>Umkreis um die Orte (km)</translation>
    </message>
    <message>
      <source>Or gauges: DWD's files or your own table</source>
      <translation>Oder Regenmesser: Dateien des DWD oder eigene Tabelle</translation>
    </message>
    <message>
      <source>Gauge readings</source>
      <translation>Messwerte</translation>
    </message>
    <message>
      <source>Gauges</source>
      <translation>Regenmesser</translation>
    </message>
    <message>
      <source>The name must end in .csv.</source>
      <translation>Der Name muss auf .csv enden.</translation>
    </message>
    <message>
      <source>{reason}</source>
      <translation>{reason}</translation>
    </message>
    <message>
      <source>Two outputs have this name. Choose another for one of them.</source>
      <translation>Zwei Ausgaben haben diesen Namen. Wählen Sie für eine davon einen anderen.</translation>
    </message>
    <message>
      <source>It is loaded in QGIS as {layers}. Remove that from the project, or choose another file name.</source>
      <translation>Die Datei ist in QGIS als {layers} geladen. Entfernen Sie das aus dem Projekt, oder wählen Sie einen anderen Dateinamen.</translation>
    </message>
    <message>
      <source>“{name}”</source>
      <translation>„{name}“</translation>
    </message>
    <message>
      <source>A report is a PDF: the name must end in .pdf.</source>
      <translation>Ein Bericht ist ein PDF: Der Name muss auf .pdf enden.</translation>
    </message>
    <message>
      <source>A pixel size needs a target CRS. Without one, the result keeps DWD's cells.</source>
      <translation>Eine Pixelgröße braucht ein Ziel-KBS. Ohne dieses behält das Ergebnis die Zellen des DWD.</translation>
    </message>
    <message>
      <source>“{text}” is no CRS that QGIS knows.</source>
      <translation>„{text}“ ist kein KBS, das QGIS kennt.</translation>
    </message>
    <message>
      <source>As in the input</source>
      <translation>Wie in der Eingabe</translation>
    </message>
    <message>
      <source>RW: hourly</source>
      <translation>RW: stündlich</translation>
    </message>
    <message>
      <source>SF: daily, RADOLAN only</source>
      <translation>SF: täglich, nur RADOLAN</translation>
    </message>
    <message>
      <source>YW: every 5 minutes</source>
      <translation>YW: alle 5 Minuten</translation>
    </message>
    <message>
      <source>Product</source>
      <translation>Produkt</translation>
    </message>
    <message>
      <source>Automatic</source>
      <translation>Automatisch</translation>
    </message>
    <message>
      <source>RADKLIM, and RADOLAN for later dates</source>
      <translation>RADKLIM, für spätere Termine RADOLAN</translation>
    </message>
    <message>
      <source>Only RADKLIM {run}</source>
      <translation>Nur RADKLIM {run}</translation>
    </message>
    <message>
      <source>Only operational RADOLAN</source>
      <translation>Nur operationelles RADOLAN</translation>
    </message>
    <message>
      <source>Run</source>
      <translation>Lauf</translation>
    </message>
    <message>
      <source>Input: composites, archives, folders or stores</source>
      <translation>Eingabe: Komposits, Archive, Ordner oder Datenspeicher</translation>
    </message>
    <message>
      <source>Time zone</source>
      <translation>Zeitzone</translation>
    </message>
    <message>
      <source>Start</source>
      <translation>Beginn</translation>
    </message>
    <message>
      <source>End</source>
      <translation>Ende</translation>
    </message>
    <message>
      <source>Clutter</source>
      <translation>Clutter</translation>
    </message>
    <message>
      <source>Keep the value</source>
      <translation>Wert behalten</translation>
    </message>
    <message>
      <source>Treat as missing</source>
      <translation>Als Fehlwert behandeln</translation>
    </message>
    <message>
      <source>Least coverage for a result (%)</source>
      <translation>Mindestabdeckung für ein Ergebnis (%)</translation>
    </message>
    <message>
      <source>Extent</source>
      <translation>Ausdehnung</translation>
    </message>
    <message>
      <source>Start of the span covered (UTC)</source>
      <translation>Beginn des erfassten Zeitraums (UTC)</translation>
    </message>
    <message>
      <source>End of the span covered (UTC)</source>
      <translation>Ende des erfassten Zeitraums (UTC)</translation>
    </message>
    <message>
      <source>Absent steps</source>
      <translation>Fehlende Zeitschritte</translation>
    </message>
    <message>
      <source>Places (points or polygons)</source>
      <translation>Orte (Punkte oder Polygone)</translation>
    </message>
    <message>
      <source>Or a single place, such as 52.52, 13.40</source>
      <translation>Oder ein einzelner Ort, z. B. 52.52, 13.40</translation>
    </message>
    <message>
      <source>Mark them, or refuse if the format cannot</source>
      <translation>Kennzeichnen; ablehnen, wenn das Format es nicht kann</translation>
    </message>
    <message>
      <source>Take as dry</source>
      <translation>Als trocken werten</translation>
    </message>
    <message>
      <source>Interpolate across up to 30 minutes</source>
      <translation>Über höchstens 30 Minuten interpolieren</translation>
    </message>
    <message>
      <source>Gaps</source>
      <translation>Lücken</translation>
    </message>
    <message>
      <source>Gauges that fill the gaps</source>
      <translation>Regenmesser zum Ergänzen der Lücken</translation>
    </message>
    <message>
      <source>Fill from a gauge</source>
      <translation>Aus Regenmesser ergänzen</translation>
    </message>
    <message>
      <source>Coarser step (such as 30 min or 1 h)</source>
      <translation>Gröberer Zeitschritt (z. B. 30 min oder 1 h)</translation>
    </message>
    <message>
      <source>Pixel size in the target CRS (m)</source>
      <translation>Pixelgröße im Ziel-KBS (m)</translation>
    </message>
    <message>
      <source>Target CRS</source>
      <translation>Ziel-KBS</translation>
    </message>
    <message>
      <source>Field with their names</source>
      <translation>Feld mit ihren Namen</translation>
    </message>
    <message>
      <source>Design return period (years)</source>
      <translation>Bemessungswiederkehrzeit (Jahre)</translation>
    </message>
    <message>
      <source>Or a field with each place's design return period</source>
      <translation>Oder ein Feld mit der Bemessungswiederkehrzeit jedes Ortes</translation>
    </message>
    <message>
      <source>Longest duration that loads the drains</source>
      <translation>Längste Dauerstufe, die den Kanal belastet</translation>
    </message>
    <message>
      <source>Cut to these polygons</source>
      <translation>Auf diese Polygone zuschneiden</translation>
    </message>
    <message>
      <source>Durations (such as 15 min, 1 h)</source>
      <translation>Dauerstufen (z. B. 15 min, 1 h)</translation>
    </message>
    <message>
      <source>Address of DWD's server</source>
      <translation>Adresse des DWD-Servers</translation>
    </message>
    <message>
      <source>Folder with KOSTRA-DWD-2020 tables</source>
      <translation>Ordner mit Tabellen von KOSTRA-DWD-2020</translation>
    </message>
    <message>
      <source>Download missing KOSTRA tables from DWD</source>
      <translation>Fehlende KOSTRA-Tabellen vom DWD herunterladen</translation>
    </message>
    <message>
      <source>It is an input and would be overwritten. Choose another name.</source>
      <translation>Die Datei gehört zur Eingabe und würde überschrieben. Wählen Sie einen anderen Namen.</translation>
    </message>
    <message>
      <source>Return periods are interpolated in KOSTRA-DWD-2020 and held to 1 to 100 years. KOSTRA describes a point: a square kilometre, and still more a catchment's mean, runs lower for short durations.</source>
      <translation>Wiederkehrzeiten werden in KOSTRA-DWD-2020 interpoliert und auf 1 bis 100 Jahre begrenzt. KOSTRA gilt für einen Punkt: Ein Quadratkilometer und erst recht ein Gebietsmittel liegt bei kurzen Dauerstufen niedriger.</translation>
    </message>
    <message>
      <source>Return period and heavy-rain index</source>
      <translation>Wiederkehrzeit und Starkregenindex</translation>
    </message>
    <message>
      <source>For each place and duration: the largest sum with its time, the return period with KOSTRA's uncertainty, the heavy-rain index (SRI) and DWD's warning level. The governing duration is marked. A polygon also reports its wettest cell.</source>
      <translation>Je Ort und Dauerstufe: die größte Summe mit ihrem Zeitpunkt, die Wiederkehrzeit mit dem Toleranzbereich von KOSTRA, der Starkregenindex (SRI) und die Warnstufe des DWD. Die maßgebende Dauerstufe ist markiert. Bei Polygonen wird auch die regenreichste Zelle angegeben.</translation>
    </message>
    <message>
      <source>Each place once, with its own fields and its governing duration. Its exceeded, design_mm and within_tolerance speak of design_duration.</source>
      <translation>Jeder Ort einmal, mit seinen eigenen Feldern und seiner maßgebenden Dauerstufe. Die Spalten exceeded, design_mm und within_tolerance gelten für design_duration.</translation>
    </message>
    <message>
      <source>Rated places</source>
      <translation>Bewertete Orte</translation>
    </message>
    <message>
      <source>Ratings</source>
      <translation>Bewertungen</translation>
    </message>
    <message>
      <source>Maps of return period and heavy-rain index</source>
      <translation>Karten von Wiederkehrzeit und Starkregenindex</translation>
    </message>
    <message>
      <source>Rates each cell's largest sliding sums. In both rasters band 1 is the governing value, followed by a band for each duration, the governing duration in minutes and the coverage. A return period of 0 means below one year, and 100 means a hundred or more.</source>
      <translation>Ordnet die größten gleitenden Summen jeder Zelle ein. In beiden Rastern ist Kanal 1 der maßgebende Wert; es folgen ein Kanal je Dauerstufe, die maßgebende Dauerstufe in Minuten und die Abdeckung. Die Wiederkehrzeit 0 bedeutet unter einem Jahr, 100 bedeutet hundert Jahre oder mehr.</translation>
    </message>
    <message>
      <source>As in “Largest sliding sums”.</source>
      <translation>Wie bei „Größte gleitende Summen“.</translation>
    </message>
    <message>
      <source>Heavy-rain index</source>
      <translation>Starkregenindex</translation>
    </message>
    <message>
      <source>Heavy-rain report</source>
      <translation>Starkregenbericht</translation>
    </message>
    <message>
      <source>A PDF for a place, for any number of addresses, for a town, or for a town and its addresses. Page 1 says how bad it was at worst, where, and what is uncertain; the evidence follows.</source>
      <translation>Ein PDF für einen Ort, für beliebig viele Adressen, für eine Gemeinde oder für eine Gemeinde mit ihren Adressen. Seite 1 sagt, wo es am schlimmsten war, wie schlimm, und was unsicher ist; danach folgen die Belege.</translation>
    </message>
    <message>
      <source>The town is judged by its highest-rated cell. Give an outline, places, or both.</source>
      <translation>Für die Gemeinde zählt ihre am höchsten bewertete Zelle. Geben Sie einen Umriss, Orte oder beides an.</translation>
    </message>
    <message>
      <source>The one nearest to the worst place is shown. It needs a position, which a place of its name gives too.</source>
      <translation>Gezeigt wird der, der dem am stärksten betroffenen Ort am nächsten liegt. Er braucht einen Standort; den liefert auch ein gleichnamiger Ort.</translation>
    </message>
    <message>
      <source>The nearest within 20 km that has data for the period.</source>
      <translation>Der nächste im Umkreis von 20 km, der Daten für den Zeitraum hat.</translation>
    </message>
    <message>
      <source>The report then says how wet the days before the event were.</source>
      <translation>Der Bericht nennt dann, wie nass die Tage vor dem Ereignis waren.</translation>
    </message>
    <message>
      <source>It is drawn below the rain in the map.</source>
      <translation>Sie liegt in der Karte unter dem Regen.</translation>
    </message>
    <message>
      <source>The report names this person or office.</source>
      <translation>Der Bericht nennt diese Person oder Stelle.</translation>
    </message>
    <message>
      <source>You can then adapt it. Its map's files are saved in a folder beside the PDF.</source>
      <translation>Sie können es dann anpassen. Die Dateien seiner Karte liegen in einem Ordner neben dem PDF.</translation>
    </message>
    <message>
      <source>A folder with a PDF for each place, named by its id. The report may then be left out.</source>
      <translation>Ein Ordner mit einem PDF je Ort, benannt nach dessen Namen. Der Bericht kann dann entfallen.</translation>
    </message>
    <message>
      <source>Add the layout to the project</source>
      <translation>Layout dem Projekt hinzufügen</translation>
    </message>
    <message>
      <source>Outline of the town</source>
      <translation>Umriss der Gemeinde</translation>
    </message>
    <message>
      <source>Gauges to set beside the radar</source>
      <translation>Regenmesser zum Vergleich mit dem Radar</translation>
    </message>
    <message>
      <source>Or download DWD's nearest gauge</source>
      <translation>Oder den nächsten Regenmesser des DWD herunterladen</translation>
    </message>
    <message>
      <source>Download the rain of the days before, as RW</source>
      <translation>Vorregen als RW herunterladen</translation>
    </message>
    <message>
      <source>Background map</source>
      <translation>Hintergrundkarte</translation>
    </message>
    <message>
      <source>Author</source>
      <translation>Erstellt von</translation>
    </message>
    <message>
      <source>Report</source>
      <translation>Bericht</translation>
    </message>
    <message>
      <source>A certificate for each place</source>
      <translation>Ein Nachweis je Ort</translation>
    </message>
    <message>
      <source>A SWMM model needs its rain in SWMM's format. Choose that format, or no model.</source>
      <translation>Ein SWMM-Modell braucht den Regen im SWMM-Format. Wählen Sie dieses Format oder kein Modell.</translation>
    </message>
    <message>
      <source>A SWMM model needs its rain in SWMM's format. Let the file's name end in .dat.</source>
      <translation>Ein SWMM-Modell braucht den Regen im SWMM-Format. Lassen Sie den Dateinamen auf .dat enden.</translation>
    </message>
    <message>
      <source>Choose the SWMM model of which a copy is to be written.</source>
      <translation>Wählen Sie das SWMM-Modell, von dem eine Kopie geschrieben werden soll.</translation>
    </message>
    <message>
      <source>Interpolate</source>
      <translation>Interpolieren</translation>
    </message>
    <message>
      <source>The rain has gaps that matter.</source>
      <translation>Der Regen hat Lücken, auf die es ankommt.</translation>
    </message>
    <message>
      <source>Tick “Set the simulation period to the rain” (SET_PERIOD).</source>
      <translation>Wählen Sie „Simulationszeitraum an den Regen anpassen“ (SET_PERIOD).</translation>
    </message>
    <message>
      <source>Set the period</source>
      <translation>Zeitraum anpassen</translation>
    </message>
    <message>
      <source>Lines that differ in {file}: {count}.</source>
      <translation>Geänderte Zeilen in {file}: {count}.</translation>
    </message>
    <message>
      <source>They are listed in {file}.</source>
      <translation>Sie sind in {file} aufgeführt.</translation>
    </message>
    <message>
      <source>Files written to {folder}: {count}.</source>
      <translation>In {folder} geschriebene Dateien: {count}.</translation>
    </message>
    <message>
      <source>QGIS cannot write tables of this type.</source>
      <translation>QGIS kann Tabellen dieses Typs nicht schreiben.</translation>
    </message>
    <message>
      <source>Only a GeoPackage can take a table beside others.</source>
      <translation>Nur ein GeoPackage kann eine Tabelle neben anderen aufnehmen.</translation>
    </message>
    <message>
      <source>The table cannot be written: {reason}</source>
      <translation>Die Tabelle kann nicht geschrieben werden: {reason}</translation>
    </message>
    <message>
      <source>The times in the table are UTC, not {zone}.</source>
      <translation>Die Zeiten in der Tabelle sind UTC, nicht {zone}.</translation>
    </message>
    <message>
      <source>The features have no field “{field}”. They have: {names}.</source>
      <translation>Die Objekte haben kein Feld „{field}“. Vorhanden sind: {names}.</translation>
    </message>
    <message>
      <source>Choose at least one file or folder as input.</source>
      <translation>Wählen Sie mindestens eine Datei oder einen Ordner als Eingabe.</translation>
    </message>
    <message>
      <source>The least coverage must be a number from 0 to 100.</source>
      <translation>Die Mindestabdeckung muss eine Zahl von 0 bis 100 sein.</translation>
    </message>
    <message>
      <source>Wettest cell (mm)</source>
      <translation>Regenreichste Zelle (mm)</translation>
    </message>
    <message>
      <source>KOSTRA has durations from 5 min to 7 d, and none of {given}.</source>
      <translation>KOSTRA hat Dauerstufen von 5 min bis 7 d, aber keine von {given}.</translation>
    </message>
    <message>
      <source>KOSTRA has return periods from 1 to 100 years, and none of {given}.</source>
      <translation>KOSTRA hat Wiederkehrzeiten von 1 bis 100 Jahren, aber keine von {given}.</translation>
    </message>
    <message>
      <source>{product} is no observation and cannot be rated.</source>
      <translation>{product} ist keine Messung und kann nicht bewertet werden.</translation>
    </message>
    <message>
      <source>No KOSTRA duration is a multiple of the input's step.</source>
      <translation>Keine KOSTRA-Dauerstufe ist ein Vielfaches des Zeitschritts der Eingabe.</translation>
    </message>
    <message>
      <source>There is no KOSTRA table for these durations: {durations}.</source>
      <translation>Für diese Dauerstufen gibt es keine KOSTRA-Tabelle: {durations}.</translation>
    </message>
    <message>
      <source>KOSTRA describes a point. Cells and catchments run lower for short durations.</source>
      <translation>KOSTRA gilt für einen Punkt. Zellen und Gebiete liegen bei kurzen Dauerstufen niedriger.</translation>
    </message>
    <message>
      <source>Results for durations below four steps are lower bounds: {durations}.</source>
      <translation>Ergebnisse für Dauerstufen unter vier Zeitschritten sind Mindestwerte: {durations}.</translation>
    </message>
    <message>
      <source>Steps of {step} fit too few of the standard's durations.</source>
      <translation>Zeitschritte von {step} passen zu zu wenigen Dauerstufen des Regelwerks.</translation>
    </message>
    <message>
      <source>Filled steps: {steps}, with {total} mm in all and at most {most} mm at one place.</source>
      <translation>Ergänzte Zeitschritte: {steps}, mit insgesamt {total} mm und höchstens {most} mm an einem Ort.</translation>
    </message>
    <message>
      <source>No gauge has steps that add up to those of the rain, {step}. Choose a gauge with finer steps.</source>
      <translation>Bei keinem Regenmesser ergeben die Zeitschritte zusammen die des Regens, {step}. Wählen Sie einen Regenmesser mit feineren Zeitschritten.</translation>
    </message>
    <message>
      <source>taken as dry</source>
      <translation>als trocken gewertet</translation>
    </message>
    <message>
      <source>interpolated</source>
      <translation>interpoliert</translation>
    </message>
    <message>
      <source>gauge {name}</source>
      <translation>Regenmesser {name}</translation>
    </message>
    <message>
      <source>{span} at “{place}”, with {mm} mm in the hour before and after</source>
      <translation>{span} bei „{place}“, mit {mm} mm in der Stunde davor und danach</translation>
    </message>
    <message>
      <source>Choose under “Gaps” (GAPS): take them as dry, interpolate, or fill them from a gauge.</source>
      <translation>Wählen Sie unter „Lücken“ (GAPS): als trocken werten, interpolieren oder aus einem Regenmesser ergänzen.</translation>
    </message>
    <message>
      <source>They are longer than 30 minutes or at an end. Take them as dry, or fill them from a gauge (GAPS).</source>
      <translation>Sie sind länger als 30 Minuten oder liegen am Rand. Werten Sie sie als trocken oder ergänzen Sie sie aus einem Regenmesser (GAPS).</translation>
    </message>
    <message>
      <source>No gauge has these steps. Add a gauge that has, or take the gaps as dry (GAPS).</source>
      <translation>Kein Regenmesser hat diese Zeitschritte. Fügen Sie einen hinzu, der sie hat, oder werten Sie die Lücken als trocken (GAPS).</translation>
    </message>
    <message>
      <source>SWMM would take gaps for dry in which rain may have fallen: {count}. The wettest: {gaps}. {advice}</source>
      <translation>SWMM würde Lücken als trocken werten, in denen Regen gefallen sein kann: {count}. Die regenreichsten: {gaps}. {advice}</translation>
    </message>
    <message>
      <source>The steps of the input's editions overlap. Narrow the period to one of them.</source>
      <translation>Die Zeitschritte der Ausgaben in der Eingabe überlappen sich. Beschränken Sie den Zeitraum auf eine davon.</translation>
    </message>
    <message>
      <source>A window of {duration} does not fit into the period.</source>
      <translation>Ein Zeitfenster von {duration} passt nicht in den Zeitraum.</translation>
    </message>
    <message>
      <source>Cells whose maximum holds a value at the format's ceiling (at least this much, or an artefact): {count}.</source>
      <translation>Zellen, deren Maximum einen Wert an der Obergrenze des Formats enthält (mindestens so viel oder ein Artefakt): {count}.</translation>
    </message>
    <message>
      <source>This place lies outside the area of the input.</source>
      <translation>Dieser Ort liegt außerhalb des Gebiets der Eingabedaten.</translation>
    </message>
    <message>
      <source>extreme heavy rain</source>
      <translation>extremer Starkregen</translation>
    </message>
    <message>
      <source>exceptional heavy rain</source>
      <translation>außergewöhnlicher Starkregen</translation>
    </message>
    <message>
      <source>intense heavy rain</source>
      <translation>intensiver Starkregen</translation>
    </message>
    <message>
      <source>heavy rain</source>
      <translation>Starkregen</translation>
    </message>
    <message>
      <source>no heavy rain</source>
      <translation>kein Starkregen</translation>
    </message>
    <message>
      <source>The input has negative depths, for which maxima make no sense.</source>
      <translation>Die Eingabe enthält negative Niederschlagshöhen, für die Maxima nicht sinnvoll sind.</translation>
    </message>
    <message>
      <source>The result would have more than {limit} intervals. Choose a longer interval or a shorter period.</source>
      <translation>Das Ergebnis hätte mehr als {limit} Intervalle. Wählen Sie ein längeres Intervall oder einen kürzeren Zeitraum.</translation>
    </message>
    <message>
      <source>The input's step is longer than the interval.</source>
      <translation>Der Zeitschritt der Eingabe ist länger als das Intervall.</translation>
    </message>
    <message>
      <source>At times only {share} of the area had data, so the mean may also be too high.</source>
      <translation>Zeitweise lagen nur für {share} der Fläche Daten vor; das Mittel kann daher auch zu hoch sein.</translation>
    </message>
    <message>
      <source>No rain measured</source>
      <translation>Kein Niederschlag gemessen</translation>
    </message>
    <message>
      <source>The design storm cannot be judged under {step}: a shorter burst may have exceeded it. YW can tell.</source>
      <translation>Unter {step} ist der Bemessungsregen nicht beurteilbar: Eine kürzere Spitze kann ihn überschritten haben. Mit YW lässt sich das klären.</translation>
    </message>
    <message>
      <source>A lone echo: no neighbouring cell has a quarter of this depth, so it is probably no rain.</source>
      <translation>Ein Einzelecho: Keine Nachbarzelle hat ein Viertel dieser Höhe, es ist also wahrscheinlich kein Regen.</translation>
    </message>
    <message>
      <source>Lower bound: the data is incomplete.</source>
      <translation>Mindestwert: Die Daten sind unvollständig.</translation>
    </message>
    <message>
      <source>Lower bound: the period cuts the event.</source>
      <translation>Mindestwert: Der Zeitraum schneidet das Ereignis ab.</translation>
    </message>
    <message>
      <source>The rating stands for the {share} of the period that has data.</source>
      <translation>Die Bewertung gilt für die {share} des Zeitraums, für die Daten vorliegen.</translation>
    </message>
    <message>
      <source>No data.</source>
      <translation>Keine Daten.</translation>
    </message>
    <message>
      <source>Lower bound: the duration is shorter than four steps.</source>
      <translation>Mindestwert: Die Dauerstufe ist kürzer als vier Zeitschritte.</translation>
    </message>
    <message>
      <source>Holds a value at the format's ceiling: at least this much, or an artefact.</source>
      <translation>Enthält einen Wert an der Obergrenze des Formats: mindestens so viel oder ein Artefakt.</translation>
    </message>
    <message>
      <source>Mostly flagged as clutter: it may be no rain.</source>
      <translation>Überwiegend als Clutter markiert: möglicherweise kein Regen.</translation>
    </message>
    <message>
      <source>No KOSTRA table for this duration.</source>
      <translation>Keine KOSTRA-Tabelle für diese Dauerstufe.</translation>
    </message>
    <message>
      <source>KOSTRA has no values for this place.</source>
      <translation>KOSTRA enthält für diesen Ort keine Werte.</translation>
    </message>
    <message>
      <source>KOSTRA has values for only {share} of the area.</source>
      <translation>KOSTRA enthält nur für {share} der Fläche Werte.</translation>
    </message>
    <message>
      <source>Rated durations: {durations}.</source>
      <translation>Bewertete Dauerstufen: {durations}.</translation>
    </message>
    <message>
      <source>The input has no step of this product and run in the period.</source>
      <translation>Die Eingabe enthält in diesem Zeitraum keinen Zeitschritt dieses Produkts und Laufs.</translation>
    </message>
    <message>
      <source>The extent lies outside the area of the input.</source>
      <translation>Die Ausdehnung liegt außerhalb des Gebiets der Eingabedaten.</translation>
    </message>
    <message>
      <source>The file or folder does not exist.</source>
      <translation>Die Datei oder der Ordner existiert nicht.</translation>
    </message>
    <message>
      <source>Access is denied, or another program holds the file open.</source>
      <translation>Der Zugriff wurde verweigert, oder ein anderes Programm hat die Datei geöffnet.</translation>
    </message>
    <message>
      <source>The disk is full.</source>
      <translation>Der Datenträger ist voll.</translation>
    </message>
    <message>
      <source>The system reports: {reason}</source>
      <translation>Das System meldet: {reason}</translation>
    </message>
    <message>
      <source>{cause} The finished result is kept in {folder}.</source>
      <translation>{cause} Das fertige Ergebnis liegt in {folder}.</translation>
    </message>
    <message>
      <source>It is a folder. Give the name of a file.</source>
      <translation>Das ist ein Ordner. Geben Sie einen Dateinamen an.</translation>
    </message>
    <message>
      <source>The file could not be written whole. The disk may be full.</source>
      <translation>Die Datei konnte nicht vollständig geschrieben werden. Der Datenträger ist vielleicht voll.</translation>
    </message>
    <message>
      <source>Another task or program is writing here. Wait until it has finished.</source>
      <translation>Eine andere Aufgabe oder ein anderes Programm schreibt gerade hierhin. Warten Sie, bis der Vorgang beendet ist.</translation>
    </message>
    <message>
      <source>GDAL reports: {reason}</source>
      <translation>GDAL meldet: {reason}</translation>
    </message>
    <message>
      <source>{names} and {count} more</source>
      <translation>{names} und {count} weitere</translation>
    </message>
    <message>
      <source>missing</source>
      <translation>fehlt</translation>
    </message>
    <message>
      <source>not yet read</source>
      <translation>noch nicht gelesen</translation>
    </message>
    <message>
      <source>{format} has no step of {minutes} min. Choose one of these as the step: {steps} min.</source>
      <translation>{format} kennt keinen Zeitschritt von {minutes} min. Wählen Sie einen dieser Zeitschritte: {steps} min.</translation>
    </message>
    <message>
      <source>CSV for German Excel</source>
      <translation>CSV für deutsches Excel</translation>
    </message>
    <message>
      <source>CSV with a column for each place</source>
      <translation>CSV mit einer Spalte je Ort</translation>
    </message>
    <message>
      <source>CSV with a column for each place, for German Excel</source>
      <translation>CSV mit einer Spalte je Ort, für deutsches Excel</translation>
    </message>
    <message>
      <source>An export is a text file. For a spreadsheet, let the name end in .csv.</source>
      <translation>Ein Export ist eine Textdatei. Für eine Tabellenkalkulation muss der Name auf .csv enden.</translation>
    </message>
    <message>
      <source>The suffix names no format. Use .csv, .dat (SWMM), .uvf, .zrx, .md or .reg, or choose a format.</source>
      <translation>Die Endung nennt kein Format. Verwenden Sie .csv, .dat (SWMM), .uvf, .zrx, .md oder .reg, oder wählen Sie ein Format.</translation>
    </message>
    <message>
      <source>GDAL lacks its netCDF driver. Write a GeoTIFF instead.</source>
      <translation>GDAL fehlt der netCDF-Treiber. Schreiben Sie stattdessen ein GeoTIFF.</translation>
    </message>
    <message>
      <source>Rasters are written as GeoTIFF or netCDF: the name must end in .tif or .nc.</source>
      <translation>Raster werden als GeoTIFF oder netCDF geschrieben: Der Name muss auf .tif oder .nc enden.</translation>
    </message>
    <message>
      <source>incomplete</source>
      <translation>unvollständig</translation>
    </message>
    <message>
      <source>Only these events are written:</source>
      <translation>Nur diese Ereignisse werden geschrieben:</translation>
    </message>
    <message>
      <source>Values are mm in {minutes} min. Time zone: {zone}.</source>
      <translation>Die Werte sind mm in {minutes} min. Zeitzone: {zone}.</translation>
    </message>
    <message>
      <source>A stamp is the end of its interval.</source>
      <translation>Ein Zeitstempel bezeichnet das Ende seines Intervalls.</translation>
    </message>
    <message>
      <source>A stamp is the start of its interval.</source>
      <translation>Ein Zeitstempel bezeichnet den Beginn seines Intervalls.</translation>
    </message>
    <message>
      <source>The clocks change within the period, which this format cannot express. Choose MEZ or UTC.</source>
      <translation>In den Zeitraum fällt eine Zeitumstellung, die dieses Format nicht abbilden kann. Wählen Sie MEZ oder UTC.</translation>
    </message>
    <message>
      <source>The id “{name}” is written as {station}.</source>
      <translation>Die Kennung „{name}“ wird als {station} geschrieben.</translation>
    </message>
    <message>
      <source>The series has short gaps in dry weather, or incomplete steps. See {file}.</source>
      <translation>Die Zeitreihe hat kurze Lücken bei trockenem Wetter oder unvollständige Zeitschritte. Siehe {file}.</translation>
    </message>
    <message>
      <source>The series has gaps. They are listed in {file}.</source>
      <translation>Die Zeitreihe hat Lücken. Sie sind in {file} aufgeführt.</translation>
    </message>
    <message>
      <source>It is no SWMM model with a section [SUBCATCHMENTS].</source>
      <translation>Das ist kein SWMM-Modell mit einem Abschnitt [SUBCATCHMENTS].</translation>
    </message>
    <message>
      <source>No place has the name of a subcatchment. The places are {places}; the model has {names}. Choose the field that holds those names.</source>
      <translation>Kein Ort heißt wie ein Teileinzugsgebiet. Die Orte heißen {places}; das Modell hat {names}. Wählen Sie das Feld mit diesen Namen.</translation>
    </message>
    <message>
      <source>Line {line} states no area.</source>
      <translation>Zeile {line} nennt keine Fläche.</translation>
    </message>
    <message>
      <source>These subcatchments have no place of their name, and keep their gauge: {names}.</source>
      <translation>Diese Teileinzugsgebiete haben keinen Ort ihres Namens und behalten ihren Regenmesser: {names}.</translation>
    </message>
    <message>
      <source>These places are no subcatchments of the model: {names}.</source>
      <translation>Diese Orte sind keine Teileinzugsgebiete des Modells: {names}.</translation>
    </message>
    <message>
      <source>The model's simulation period misses the rain, {span}.</source>
      <translation>Der Simulationszeitraum des Modells verfehlt den Regen, {span}.</translation>
    </message>
    <message>
      <source>The model's simulation period does not hold all of the rain, {span}.</source>
      <translation>Der Simulationszeitraum des Modells umfasst nicht den ganzen Regen, {span}.</translation>
    </message>
    <message>
      <source>Before line {line}: {text}</source>
      <translation>Vor Zeile {line}: {text}</translation>
    </message>
    <message>
      <source>Line {line}: {old} → {new}</source>
      <translation>Zeile {line}: {old} → {new}</translation>
    </message>
    <message>
      <source>A part of the archive is damaged and was passed over.</source>
      <translation>Ein Teil des Archivs ist beschädigt und wurde übergangen.</translation>
    </message>
    <message>
      <source>The archive is cut off, as after a broken download.</source>
      <translation>Das Archiv ist abgeschnitten, wie nach einem abgebrochenen Download.</translation>
    </message>
    <message>
      <source>This zip member is encrypted or packed by a method that is not supported.</source>
      <translation>Dieser ZIP-Eintrag ist verschlüsselt oder mit einem nicht unterstützten Verfahren gepackt.</translation>
    </message>
    <message>
      <source>This is no radar composite of DWD.</source>
      <translation>Dies ist kein Radarkomposit des DWD.</translation>
    </message>
    <message>
      <source>The corner or the cell size fits no grid of DWD.</source>
      <translation>Eckpunkt oder Zellgröße passen zu keinem Raster des DWD.</translation>
    </message>
    <message>
      <source>An ASCII grid has its time only in its name, which must be like RW_20221018-0050.asc.</source>
      <translation>Bei einem ASCII-Raster steht die Zeit nur im Dateinamen. Er muss die Form RW_20221018-0050.asc haben.</translation>
    </message>
    <message>
      <source>The date in the name is impossible.</source>
      <translation>Das Datum im Dateinamen gibt es nicht.</translation>
    </message>
    <message>
      <source>The grid has {found} values instead of {needed}.</source>
      <translation>Das Raster hat {found} statt {needed} Werte.</translation>
    </message>
    <message>
      <source>The grid holds something other than whole tenths of a millimetre.</source>
      <translation>Das Raster enthält etwas anderes als ganze Zehntelmillimeter.</translation>
    </message>
    <message>
      <source>The header states {stated} bytes, but its grid needs {needed}.</source>
      <translation>Der Header nennt {stated} Bytes, sein Raster benötigt aber {needed}.</translation>
    </message>
    <message>
      <source>The data is cut off: {found} of {stated} bytes are there.</source>
      <translation>Die Daten sind abgeschnitten: Von {stated} Bytes sind {found} vorhanden.</translation>
    </message>
    <message>
      <source>The file is {surplus} bytes longer than its header states, as after a transfer in text mode. Download it again.</source>
      <translation>Die Datei ist {surplus} Bytes länger, als ihr Header angibt, wie nach einer Übertragung im Textmodus. Laden Sie sie erneut herunter.</translation>
    </message>
    <message>
      <source>The file is empty.</source>
      <translation>Die Datei ist leer.</translation>
    </message>
    <message>
      <source>This is a web page, probably a server's error message. Download the file again.</source>
      <translation>Dies ist eine Webseite, vermutlich die Fehlermeldung eines Servers. Laden Sie die Datei erneut herunter.</translation>
    </message>
    <message>
      <source>Line {number} cannot be read.</source>
      <translation>Zeile {number} ist nicht lesbar.</translation>
    </message>
    <message>
      <source>It is a file of DWD's stations, but has no column of precipitation.</source>
      <translation>Es ist eine Stationsdatei des DWD, aber ohne Spalte für den Niederschlag.</translation>
    </message>
    <message>
      <source>{file}: {count} days before April 2001 are left out, since they did not run from 05:50 UTC.</source>
      <translation>{file}: {count} Tage vor April 2001 werden ausgelassen, da sie nicht um 05:50 UTC begannen.</translation>
    </message>
    <message>
      <source>The server lists no such data. Check the address.</source>
      <translation>Der Server führt keine solchen Daten. Prüfen Sie die Adresse.</translation>
    </message>
    <message>
      <source>There are some with steps of {step}.</source>
      <translation>Mit Zeitschritten von {step} gibt es welche.</translation>
    </message>
    <message>
      <source>Try a larger radius.</source>
      <translation>Versuchen Sie es mit einem größeren Umkreis.</translation>
    </message>
    <message>
      <source>DWD has no gauge with steps of {step} within {km} km for this period. {advice}</source>
      <translation>Der DWD hat für diesen Zeitraum im Umkreis von {km} km keinen Regenmesser mit Zeitschritten von {step}. {advice}</translation>
    </message>
    <message>
      <source>A download needs a start and an end.</source>
      <translation>Zum Herunterladen sind Beginn und Ende nötig.</translation>
    </message>
    <message>
      <source>{product} is run-length coded, which is another format.</source>
      <translation>{product} ist lauflängenkodiert und damit ein anderes Format.</translation>
    </message>
    <message>
      <source>{product} holds precipitation types in four bytes a cell, which is another format.</source>
      <translation>{product} enthält Niederschlagsarten mit vier Bytes je Zelle und ist damit ein anderes Format.</translation>
    </message>
    <message>
      <source>{product} holds reflectivity in a scale that is not supported.</source>
      <translation>{product} enthält Reflektivität in einer nicht unterstützten Skalierung.</translation>
    </message>
    <message>
      <source>This is the product of a single radar site, and no composite. Use RW or YW.</source>
      <translation>Das ist das Produkt eines einzelnen Radarstandorts und kein Komposit. Verwenden Sie RW oder YW.</translation>
    </message>
    <message>
      <source>The header's interval is impossible.</source>
      <translation>Das Intervall im Header ist ungültig.</translation>
    </message>
    <message>
      <source>The header lacks {tokens}.</source>
      <translation>Im Header fehlt {tokens}.</translation>
    </message>
    <message>
      <source>The header's precision {precision} is unknown.</source>
      <translation>Die Genauigkeit {precision} im Header ist unbekannt.</translation>
    </message>
    <message>
      <source>The header is cut off: its end mark is missing.</source>
      <translation>Der Header ist abgeschnitten: Seine Endemarke fehlt.</translation>
    </message>
    <message>
      <source>{product} holds shares and no depth of rain.</source>
      <translation>{product} enthält Anteile und keine Niederschlagshöhe.</translation>
    </message>
    <message>
      <source>The header's date {date} is impossible.</source>
      <translation>Das Datum {date} im Header gibt es nicht.</translation>
    </message>
    <message>
      <source>{run} (year {year}, category {category}, number {number})</source>
      <translation>{run} (Jahr {year}, Kategorie {category}, Nummer {number})</translation>
    </message>
    <message>
      <source>Time stamp</source>
      <translation>Zeitstempel</translation>
    </message>
    <message>
      <source>Grid</source>
      <translation>Raster</translation>
    </message>
    <message>
      <source>Precision</source>
      <translation>Genauigkeit</translation>
    </message>
    <message>
      <source>none listed</source>
      <translation>keine Angabe</translation>
    </message>
    <message>
      <source>Reprocessing run</source>
      <translation>Reprozessierungslauf</translation>
    </message>
    <message>
      <source>Length</source>
      <translation>Dauer</translation>
    </message>
    <message>
      <source>Radar range</source>
      <translation>Radarreichweite</translation>
    </message>
    <message>
      <source>{count} bytes</source>
      <translation>{count} Bytes</translation>
    </message>
    <message>
      <source>(clutter filter)</source>
      <translation>(Clutterfilter)</translation>
    </message>
    <message>
      <source>Module flags</source>
      <translation>Modul-Flags</translation>
    </message>
    <message>
      <source>Forecast lead</source>
      <translation>Vorhersagezeit</translation>
    </message>
    <message>
      <source>Software</source>
      <translation>Software</translation>
    </message>
    <message>
      <source>Quantification method</source>
      <translation>Quantifizierungsart</translation>
    </message>
    <message>
      <source>Contributions of each site</source>
      <translation>Beiträge je Standort</translation>
    </message>
    <message>
      <source>Grid metadata</source>
      <translation>Rastermetadaten</translation>
    </message>
    <message>
      <source>The design depths are synthetic, and not KOSTRA's.</source>
      <translation>Die Bemessungshöhen sind synthetisch und stammen nicht aus KOSTRA.</translation>
    </message>
    <message>
      <source>This is KOSTRA's ASCII or GIS edition. Use the tables from DWD's folder “tab” beside it.</source>
      <translation>Das ist die ASCII- oder GIS-Ausgabe von KOSTRA. Verwenden Sie die Tabellen aus dem DWD-Ordner „tab“ daneben.</translation>
    </message>
    <message>
      <source>This is KOSTRA-DWD-2010R, which is superseded and has another grid. Use the tables of KOSTRA-DWD-2020.</source>
      <translation>Das ist KOSTRA-DWD-2010R, das abgelöst ist und ein anderes Raster hat. Verwenden Sie die Tabellen von KOSTRA-DWD-2020.</translation>
    </message>
    <message>
      <source>It must hold exactly one CSV table. Save a workbook as CSV first.</source>
      <translation>Die Datei muss genau eine CSV-Tabelle enthalten. Speichern Sie eine Arbeitsmappe zuerst als CSV.</translation>
    </message>
    <message>
      <source>The compressed data is broken.</source>
      <translation>Die komprimierten Daten sind beschädigt.</translation>
    </message>
    <message>
      <source>Line {line}, column {column}: “{text}” is no number. A spreadsheet may have changed it.</source>
      <translation>Zeile {line}, Spalte {column}: „{text}“ ist keine Zahl. Möglicherweise hat eine Tabellenkalkulation den Wert verändert.</translation>
    </message>
    <message>
      <source>This is no KOSTRA table: it has no column INDEX_RC.</source>
      <translation>Dies ist keine KOSTRA-Tabelle: Die Spalte INDEX_RC fehlt.</translation>
    </message>
    <message>
      <source>The table lacks the columns {columns}.</source>
      <translation>In der Tabelle fehlen die Spalten {columns}.</translation>
    </message>
    <message>
      <source>Line {line} has {found} columns instead of {needed}.</source>
      <translation>Zeile {line} hat {found} statt {needed} Spalten.</translation>
    </message>
    <message>
      <source>The table has no values.</source>
      <translation>Die Tabelle enthält keine Werte.</translation>
    </message>
    <message>
      <source>Line {line}: “{text}” is no KOSTRA cell.</source>
      <translation>Zeile {line}: „{text}“ ist kein KOSTRA-Rasterfeld.</translation>
    </message>
    <message>
      <source>Line {line}: the values are impossible. A spreadsheet may have changed them.</source>
      <translation>Zeile {line}: Die Werte können nicht stimmen. Möglicherweise hat eine Tabellenkalkulation sie verändert.</translation>
    </message>
    <message>
      <source>Line {line}: the cell occurs twice with different values.</source>
      <translation>Zeile {line}: Das Rasterfeld kommt zweimal mit unterschiedlichen Werten vor.</translation>
    </message>
    <message>
      <source>It holds no KOSTRA tables, which are named like StatRR_KOSTRA-DWD-2020_D00060.csv.</source>
      <translation>Der Ordner enthält keine KOSTRA-Tabellen. Sie heißen z. B. StatRR_KOSTRA-DWD-2020_D00060.csv.</translation>
    </message>
    <message>
      <source>It differs from {other}, a table for the same duration.</source>
      <translation>Die Tabelle weicht von {other} ab, die für dieselbe Dauerstufe gilt.</translation>
    </message>
    <message>
      <source>Reading this needs GDAL's Python bindings.</source>
      <translation>Zum Lesen werden die Python-Bindings von GDAL benötigt.</translation>
    </message>
    <message>
      <source>GDAL lacks its HDF5 driver. Install the package gdal-hdf5 with the OSGeo4W setup, or libgdal-hdf5 with conda.</source>
      <translation>GDAL fehlt der HDF5-Treiber. Installieren Sie das Paket gdal-hdf5 mit dem OSGeo4W-Setup oder libgdal-hdf5 mit conda.</translation>
    </message>
    <message>
      <source>The HDF5 file holds {quantity} and no depth of rain.</source>
      <translation>Die HDF5-Datei enthält {quantity} und keine Niederschlagshöhe.</translation>
    </message>
    <message>
      <source>The HDF5 file is no complete ODIM composite ({detail}).</source>
      <translation>Die HDF5-Datei ist kein vollständiges ODIM-Komposit ({detail}).</translation>
    </message>
    <message>
      <source>{name}: {count} file(s), {size} MB</source>
      <translation>{name}: {count} Datei(en), {size} MB</translation>
    </message>
    <message>
      <source>“{url}” is no web address.</source>
      <translation>„{url}“ ist keine Internetadresse.</translation>
    </message>
    <message>
      <source>The server lists this folder, but does not show it. Try again later.</source>
      <translation>Der Server führt diesen Ordner auf, zeigt ihn aber nicht. Versuchen Sie es später erneut.</translation>
    </message>
    <message>
      <source>The product must be one of {products}.</source>
      <translation>Als Produkt sind nur {products} möglich.</translation>
    </message>
    <message>
      <source>The run must be like 2017.002, operational or best.</source>
      <translation>Der Lauf muss die Form 2017.002 haben oder „operational“ oder „best“ lauten.</translation>
    </message>
    <message>
      <source>From {time} on there is only operational RADOLAN, made by another method than RADKLIM. It goes into a folder of its own.</source>
      <translation>Ab {time} gibt es nur operationelles RADOLAN, das nach einem anderen Verfahren entsteht als RADKLIM. Es kommt in einen eigenen Ordner.</translation>
    </message>
    <message>
      <source>{name} is far smaller than a month's archive, so RADKLIM probably ends with its first steps.</source>
      <translation>{name} ist viel kleiner als ein Monatsarchiv; RADKLIM endet daher wohl mit dessen ersten Zeitschritten.</translation>
    </message>
    <message>
      <source>DWD has not published this period. The server's files reach from {start} to {end}.</source>
      <translation>Der DWD hat diesen Zeitraum nicht veröffentlicht. Die Dateien auf dem Server reichen von {start} bis {end}.</translation>
    </message>
    <message>
      <source>DWD has published up to {time}. The period ends there.</source>
      <translation>Der DWD hat bis {time} veröffentlicht. Der Zeitraum endet dort.</translation>
    </message>
    <message>
      <source>DWD has not published {span}.</source>
      <translation>Vom DWD nicht veröffentlicht: {span}.</translation>
    </message>
    <message>
      <source>It is not laid out like RADKLIM's netCDF edition, with RR(time, y, x) on DWD's grid.</source>
      <translation>Die Datei ist nicht aufgebaut wie die netCDF-Ausgabe von RADKLIM, mit RR(time, y, x) im Raster des DWD.</translation>
    </message>
    <message>
      <source>It is larger than {limit} MB, the limit for such a file.</source>
      <translation>Die Datei ist größer als {limit} MB, die Grenze für solche Dateien.</translation>
    </message>
    <message>
      <source>Its times are not those of RADKLIM: RW at minute 50, YW every five minutes.</source>
      <translation>Die Zeiten sind nicht die von RADKLIM: RW zur Minute 50, YW alle fünf Minuten.</translation>
    </message>
    <message>
      <source>Its values are not millimetres in steps of {step}, as RADKLIM's are.</source>
      <translation>Die Werte sind keine Millimeter in Schritten von {step}, wie bei RADKLIM üblich.</translation>
    </message>
    <message>
      <source>It unpacks to more than {limit} MB, the limit for one file.</source>
      <translation>Entpackt größer als {limit} MB, die Obergrenze für eine Datei.</translation>
    </message>
    <message>
      <source>The checksum is wrong: the data is damaged.</source>
      <translation>Die Prüfsumme stimmt nicht: Die Daten sind beschädigt.</translation>
    </message>
    <message>
      <source>The archive ends in the middle of this member.</source>
      <translation>Das Archiv endet mitten in diesem Eintrag.</translation>
    </message>
    <message>
      <source>The compressed data is cut off, as after a broken download.</source>
      <translation>Die komprimierten Daten sind abgeschnitten, wie nach einem abgebrochenen Download.</translation>
    </message>
    <message>
      <source>Its text cannot be decoded. Save it as UTF-8.</source>
      <translation>Der Text lässt sich nicht decodieren. Speichern Sie die Datei als UTF-8.</translation>
    </message>
    <message>
      <source>The table cannot be read: {reason}</source>
      <translation>Die Tabelle ist nicht lesbar: {reason}</translation>
    </message>
    <message>
      <source>It has more than {columns} columns or {cells} million cells, the limit for a table.</source>
      <translation>Sie hat mehr als {columns} Spalten oder {cells} Millionen Zellen, die Obergrenze für eine Tabelle.</translation>
    </message>
    <message>
      <source>The values look like a running total. Say whether they are that, or the depth of each step.</source>
      <translation>Die Werte sehen wie eine laufende Summe aus. Geben Sie an, ob sie das sind oder die Höhe je Zeitschritt.</translation>
    </message>
    <message>
      <source>Values such as {value} are taken for gaps: {count}, the first in line {line}.</source>
      <translation>Werte wie {value} gelten als Lücken: {count}, der erste in Zeile {line}.</translation>
    </message>
    <message>
      <source>Line {other} has the same time. Is each row a tip, are there several gauges, or is the zone wrong?</source>
      <translation>Zeile {other} hat dieselbe Zeit. Ist jede Zeile eine Kippung, sind es mehrere Regenmesser, oder stimmt die Zeitzone nicht?</translation>
    </message>
    <message>
      <source>Rows that repeat a time count once, or as a gap if they differ: {count}, the first in line {line}.</source>
      <translation>Zeilen mit derselben Zeit zählen einmal, bei verschiedenen Werten als Lücke: {count}, die erste in Zeile {line}.</translation>
    </message>
    <message>
      <source>{mm} mm in {step} is no depth of rain.</source>
      <translation>{mm} mm in {step} sind keine mögliche Regenhöhe.</translation>
    </message>
    <message>
      <source>It may mark a gap, or be a total or in another unit.</source>
      <translation>Der Wert kann eine Fehlkennung oder eine Summe sein oder eine andere Einheit haben.</translation>
    </message>
    <message>
      <source>{reason} Such values are taken for gaps: {count}, the first in line {line}.</source>
      <translation>{reason} Solche Werte gelten als Lücken: {count}, der erste in Zeile {line}.</translation>
    </message>
    <message>
      <source>Its interval is empty, or overlaps the one before.</source>
      <translation>Ihr Intervall ist leer oder überschneidet sich mit dem vorigen.</translation>
    </message>
    <message>
      <source>The step changes: here the rows are {one} apart, elsewhere {other}. Give the result's step.</source>
      <translation>Der Zeitschritt wechselt: Hier liegen die Zeilen {one} auseinander, sonst {other}. Geben Sie den Zeitschritt des Ergebnisses an.</translation>
    </message>
    <message>
      <source>One time alone does not tell how long a step is.</source>
      <translation>Aus einer einzigen Zeitangabe geht die Länge eines Zeitschritts nicht hervor.</translation>
    </message>
    <message>
      <source>The values fall step by step, which no running total does.</source>
      <translation>Die Werte fallen Schritt für Schritt, was keine laufende Summe tut.</translation>
    </message>
    <message>
      <source>Steps in which the gauge was emptied or dropped out are gaps: {count}, the first in line {line}.</source>
      <translation>Zeitschritte, in denen der Regenmesser geleert wurde oder ausfiel, sind Lücken: {count}, der erste in Zeile {line}.</translation>
    </message>
    <message>
      <source>{mm} mm fell while rows are missing, and are left out.</source>
      <translation>{mm} mm fielen, während Zeilen fehlen, und bleiben unberücksichtigt.</translation>
    </message>
    <message>
      <source>Its steps of {step} cannot be split. Give a multiple of that as the result's step.</source>
      <translation>Ihre Zeitschritte von {step} lassen sich nicht teilen. Geben Sie als Zeitschritt des Ergebnisses ein Vielfaches davon an.</translation>
    </message>
    <message>
      <source>{mm} mm fell in steps of {step} that the rows do not fill. Those steps are gaps.</source>
      <translation>{mm} mm fielen in Zeitschritten von {step}, die die Zeilen nicht ganz abdecken. Diese Zeitschritte sind Lücken.</translation>
    </message>
    <message>
      <source>Describe the table in “Bring in gauges” (radklim:gauges), and use the file that this writes.</source>
      <translation>Beschreiben Sie die Tabelle unter „Regenmesser einlesen“ (radklim:gauges) und verwenden Sie die dabei geschriebene Datei.</translation>
    </message>
    <message>
      <source>Line {number}: {reason}</source>
      <translation>Zeile {number}: {reason}</translation>
    </message>
    <message>
      <source>The table's time zone, “{text}”, is not clear. Say what its values are, and give the zone.</source>
      <translation>Die Zeitzone der Tabelle, „{text}“, ist nicht eindeutig. Geben Sie an, was die Werte sind, und wählen Sie die Zeitzone.</translation>
    </message>
    <message>
      <source>It holds no rows with a date and a depth, such as 14.07.2021 12:05;0,4.</source>
      <translation>Die Datei enthält keine Zeilen mit Datum und Höhe wie 14.07.2021 12:05;0,4.</translation>
    </message>
    <message>
      <source>The table has no column “{name}”. It has: {names}.</source>
      <translation>Die Tabelle hat keine Spalte „{name}“. Sie hat: {names}.</translation>
    </message>
    <message>
      <source>The column “{title}” may hold the names of several gauges. Give it as that, or name the rain's.</source>
      <translation>Die Spalte „{title}“ könnte die Namen mehrerer Regenmesser enthalten. Geben Sie sie als solche an oder nennen Sie die Spalte mit dem Regen.</translation>
    </message>
    <message>
      <source>Several columns may hold the rain: {names}. Name those that do.</source>
      <translation>Mehrere Spalten könnten den Regen enthalten: {names}. Nennen Sie die richtigen.</translation>
    </message>
    <message>
      <source>It has more cells than there are titles. With decimal commas, separate by semicolons.</source>
      <translation>Die Zeile hat mehr Zellen, als es Überschriften gibt. Trennen Sie bei Dezimalkommas mit Semikolon.</translation>
    </message>
    <message>
      <source>“{title}” is a peak or a sliding sum, from which no depth for each step can be had.</source>
      <translation>„{title}“ ist ein Spitzenwert oder eine gleitende Summe; daraus lässt sich keine Höhe je Zeitschritt gewinnen.</translation>
    </message>
    <message>
      <source>“{title}” counts tips, and is no depth. Give the millimetres of one tip.</source>
      <translation>„{title}“ zählt Kippungen und ist keine Höhe. Geben Sie die Millimeter je Kippung an.</translation>
    </message>
    <message>
      <source>Its unit, “{unit}”, is none of rain. If it is, give the millimetres in one unit.</source>
      <translation>Ihre Einheit „{unit}“ ist keine für Regen. Falls doch, geben Sie die Millimeter je Einheit an.</translation>
    </message>
    <message>
      <source>None of its columns seems to hold rain. Name the one that does, or the millimetres of a tip.</source>
      <translation>Keine ihrer Spalten scheint Regen zu enthalten. Nennen Sie die richtige oder die Millimeter je Kippung.</translation>
    </message>
    <message>
      <source>In “{text}” it is not clear which number is the day. Give the order of the date.</source>
      <translation>In „{text}“ ist unklar, welche Zahl der Tag ist. Geben Sie die Reihenfolge im Datum an.</translation>
    </message>
    <message>
      <source>“{text}” looks like a range. Give its start and its end separately.</source>
      <translation>„{text}“ sieht nach einem Zeitraum aus. Geben Sie Beginn und Ende getrennt an.</translation>
    </message>
    <message>
      <source>“{text}” does not exist in {zone}. If the logger keeps winter time, choose MEZ.</source>
      <translation>„{text}“ gibt es in {zone} nicht. Wählen Sie MEZ, wenn der Logger ganzjährig in Winterzeit läuft.</translation>
    </message>
    <message>
      <source>“{text}” occurs twice in {zone}. Add +02:00 for summer time or +01:00 for winter time. If the logger keeps winter time, choose MEZ.</source>
      <translation>„{text}“ gibt es in {zone} zweimal. Ergänzen Sie +02:00 für Sommerzeit oder +01:00 für Winterzeit. Läuft der Logger ganzjährig in Winterzeit, wählen Sie MEZ.</translation>
    </message>
    <message>
      <source>Its time does not fit steps of {step}. It may drift, or each row may be a tip of the bucket.</source>
      <translation>Ihre Zeit passt nicht zu Schritten von {step}. Vielleicht driftet die Uhr, oder jede Zeile ist eine Kippung der Wippe.</translation>
    </message>
    <message>
      <source>Its times drift, and are put onto steps of {step}, by {seconds} s at most.</source>
      <translation>Die Zeiten driften und werden um höchstens {seconds} s auf Schritte von {step} gelegt.</translation>
    </message>
    <message>
      <source>depths</source>
      <translation>Höhen</translation>
    </message>
    <message>
      <source>rates for an hour</source>
      <translation>Intensitäten je Stunde</translation>
    </message>
    <message>
      <source>a running total</source>
      <translation>laufende Summe</translation>
    </message>
    <message>
      <source>tips</source>
      <translation>Kippungen</translation>
    </message>
    <message>
      <source>The table does not say in which time zone it is. Choose the gauge's time zone (GAUGE_TIMEZONE): loggers mostly keep MEZ all year, and spreadsheets Europe/Berlin.</source>
      <translation>Die Tabelle nennt ihre Zeitzone nicht. Wählen Sie die Zeitzone der Messtabelle (GAUGE_TIMEZONE): Logger laufen meist ganzjährig in MEZ, Tabellenkalkulationen in Europe/Berlin.</translation>
    </message>
    <message>
      <source>“{text}” is an impossible date or time.</source>
      <translation>„{text}“: Dieses Datum oder diese Uhrzeit gibt es nicht.</translation>
    </message>
    <message>
      <source>Lines without a time are passed over: {lines}.</source>
      <translation>Zeilen ohne Zeit werden übergangen: {lines}.</translation>
    </message>
    <message>
      <source>“{text}” is no depth in mm.</source>
      <translation>„{text}“ ist keine Höhe in mm.</translation>
    </message>
    <message>
      <source>Its steps cross a change of the clocks. All are taken as in UTC+{hours}.</source>
      <translation>Die Zeitschritte reichen über eine Zeitumstellung. Alle gelten als UTC+{hours}.</translation>
    </message>
    <message>
      <source>{file}: {columns} read as {meaning}; steps of {step}; time zone: {zone}.</source>
      <translation>{file}: {columns} gelesen als {meaning}; Zeitschritt {step}; Zeitzone: {zone}.</translation>
    </message>
    <message>
      <source>“{title}”</source>
      <translation>„{title}“</translation>
    </message>
    <message>
      <source>as each time states</source>
      <translation>wie bei jeder Zeit angegeben</translation>
    </message>
    <message>
      <source>These columns are not taken for rain: {names}.</source>
      <translation>Diese Spalten gelten nicht als Regen: {names}.</translation>
    </message>
    <message>
      <source>The workbook is damaged.</source>
      <translation>Die Arbeitsmappe ist beschädigt.</translation>
    </message>
    <message>
      <source>Unpacked it is larger than {limit} MB, the limit for a workbook. Save it as CSV.</source>
      <translation>Entpackt ist sie größer als {limit} MB, die Obergrenze für eine Arbeitsmappe. Speichern Sie sie als CSV.</translation>
    </message>
    <message>
      <source>It has more than {limit} sheets, the limit for a workbook.</source>
      <translation>Sie hat mehr als {limit} Tabellenblätter; das ist die Grenze für eine Arbeitsmappe.</translation>
    </message>
    <message>
      <source>No feature lies in the area of the input.</source>
      <translation>Kein Objekt liegt im Gebiet der Eingabedaten.</translation>
    </message>
    <message>
      <source>RADKLIM {product} {run}, RADOLAN where that lacks</source>
      <translation>RADKLIM {product} {run}, RADOLAN wo es fehlt</translation>
    </message>
    <message>
      <source>RADKLIM {product} {run}, RADOLAN from {time}</source>
      <translation>RADKLIM {product} {run}, RADOLAN ab {time}</translation>
    </message>
    <message>
      <source>DWD's gauges</source>
      <translation>Regenmesser des DWD</translation>
    </message>
    <message>
      <source>Synthetic {product}</source>
      <translation>{product} (synthetisch)</translation>
    </message>
    <message>
      <source>{product} (forecast)</source>
      <translation>{product} (Vorhersage)</translation>
    </message>
    <message>
      <source>The grid of {rows} x {columns} cells is unknown.</source>
      <translation>Das Raster mit {rows} x {columns} Zellen ist unbekannt.</translation>
    </message>
    <message>
      <source>{latitude}° N, {longitude}° E</source>
      <translation>{latitude}° N, {longitude}° O</translation>
    </message>
    <message>
      <source>“{name}” is left out: {reason}.</source>
      <translation>„{name}“ wird übergangen: {reason}.</translation>
    </message>
    <message>
      <source>This place lies outside the area of the input. Give longitude, then latitude, in degrees.</source>
      <translation>Dieser Ort liegt außerhalb des Gebiets der Eingabe. Geben Sie erst die Länge, dann die Breite in Grad an.</translation>
    </message>
    <message>
      <source>The polygon is invalid: it has no area, or crosses or overlaps itself.</source>
      <translation>Das Polygon ist ungültig: Es hat keine Fläche oder schneidet oder überlappt sich selbst.</translation>
    </message>
    <message>
      <source>A place is a longitude and a latitude, or a geometry of points or polygons.</source>
      <translation>Ein Ort besteht aus Länge und Breite oder ist eine Geometrie aus Punkten oder Polygonen.</translation>
    </message>
    <message>
      <source>RADKLIM and the operational RADOLAN after it differ in method, and are no homogeneous series.</source>
      <translation>RADKLIM und das anschließende operationelle RADOLAN beruhen auf verschiedenen Verfahren und sind keine homogene Reihe.</translation>
    </message>
    <message>
      <source>Measured by DWD's rain gauges.</source>
      <translation>Von Regenmessern des DWD gemessen.</translation>
    </message>
    <message>
      <source>Measured by rain gauges, as given in a table.</source>
      <translation>Von Regenmessern gemessen, wie in einer Tabelle angegeben.</translation>
    </message>
    <message>
      <source>A synthetic storm, made by this plugin. This rain never fell.</source>
      <translation>Ein synthetisches Gewitter, erzeugt von dieser Erweiterung. Dieser Regen ist nie gefallen.</translation>
    </message>
    <message>
      <source>Operational RADOLAN, computed in real time. Its method has changed over the years, so it is no homogeneous series.</source>
      <translation>Operationelles RADOLAN, in Echtzeit berechnet. Das Verfahren hat sich über die Jahre geändert, die Reihe ist daher nicht homogen.</translation>
    </message>
    <message>
      <source>First reprocessing, 2001 to 2016, never published: one method for all years, and smooth transitions where radars overlap.</source>
      <translation>Erste Reprozessierung, 2001 bis 2016, nicht veröffentlicht: ein einheitliches Verfahren für alle Jahre und stetige Übergänge im Überlappungsbereich der Radare.</translation>
    </message>
    <message>
      <source>Second reprocessing, 2001 to 2016: adds digitised and daily gauges and filters implausible adjustments. Radar gaps are no longer filled from gauges.</source>
      <translation>Zweite Reprozessierung, 2001 bis 2016: bezieht digitalisierte und tägliche Stationsmessungen ein und filtert unplausible Aneichwerte. Radarlücken werden nicht mehr aus Regenmessern ergänzt.</translation>
    </message>
    <message>
      <source>Third reprocessing, from 2001 and extended every year: corrects for distance from the radar and for shading. Each radar is used out to 128 km, whatever the header says.</source>
      <translation>Dritte Reprozessierung, ab 2001 und jährlich fortgeschrieben: korrigiert den Einfluss der Radarentfernung und Abschattungen. Jedes Radar wird bis 128 km genutzt, unabhängig von der Angabe im Header.</translation>
    </message>
    <message>
      <source>A reprocessing run of category 0, as DWD uses for tests and for published runs.</source>
      <translation>Ein Reprozessierungslauf der Kategorie 0, die der DWD für Tests und für veröffentlichte Läufe verwendet.</translation>
    </message>
    <message>
      <source>A verification run.</source>
      <translation>Ein Verifikationslauf.</translation>
    </message>
    <message>
      <source>A run of a reprocessing ensemble.</source>
      <translation>Ein Lauf eines Reprozessierungsensembles.</translation>
    </message>
    <message>
      <source>Own measurements</source>
      <translation>Eigene Messungen</translation>
    </message>
    <message>
      <source>Synthetic data</source>
      <translation>Synthetische Daten</translation>
    </message>
    <message>
      <source>An unknown run.</source>
      <translation>Ein unbekannter Lauf.</translation>
    </message>
    <message>
      <source>RADKLIM RW is cut to Germany and a margin, so missing cells inside a radar's range need not be an outage.</source>
      <translation>RADKLIM RW ist auf Deutschland und einen Randstreifen zugeschnitten; Fehlwerte innerhalb der Radarreichweite müssen daher kein Ausfall sein.</translation>
    </message>
    <message>
      <source>This is a forecast and no observation.</source>
      <translation>Dies ist eine Vorhersage und keine Messung.</translation>
    </message>
    <message>
      <source>From {start} to {end} there are steps on another of DWD's grids, which are taken by nearest cell.</source>
      <translation>Von {start} bis {end} liegen Zeitschritte auf einem anderen Raster des DWD; übernommen wird die nächstgelegene Zelle.</translation>
    </message>
    <message>
      <source>The start is as DWD prints it; it is probably a misprint of 2007-07-04, the day fra ended.</source>
      <translation>Beginn wie vom DWD angegeben; vermutlich ein Druckfehler für den 04.07.2007, an dem fra endete.</translation>
    </message>
    <message>
      <source>WMO number 10870 until the end of 1997.</source>
      <translation>Bis Ende 1997 WMO-Kennziffer 10870.</translation>
    </message>
    <message>
      <source>Backup radar while the main one was renewed.</source>
      <translation>Ausfallsicherungsradar während der Erneuerung des Hauptradars.</translation>
    </message>
    <message>
      <source>Position converted from the European Datum (ED50).</source>
      <translation>Lage aus dem Europäischen Datum (ED50) umgerechnet.</translation>
    </message>
    <message>
      <source>Still operating when the table was made, in October 2018.</source>
      <translation>Bei Erstellung der Tabelle im Oktober 2018 noch in Betrieb.</translation>
    </message>
    <message>
      <source>Last 24 hours</source>
      <translation>Letzte 24 Stunden</translation>
    </message>
    <message>
      <source>Last month</source>
      <translation>Letzter Monat</translation>
    </message>
    <message>
      <source>Yesterday</source>
      <translation>Gestern</translation>
    </message>
    <message>
      <source>{minutes} min is no multiple of the input's step of {step} min, and steps cannot be split.</source>
      <translation>{minutes} min ist kein Vielfaches des Zeitschritts der Eingabe ({step} min), und Zeitschritte lassen sich nicht teilen.</translation>
    </message>
    <message>
      <source>The period is shorter than the input's step of {step}.</source>
      <translation>Der Zeitraum ist kürzer als der Zeitschritt der Eingabe ({step}).</translation>
    </message>
    <message>
      <source>The period is longer than {limit} years, the limit.</source>
      <translation>Der Zeitraum überschreitet die Obergrenze von {limit} Jahren.</translation>
    </message>
    <message>
      <source>{product}, {span}. Steps: {count}, of which absent: {absent}.</source>
      <translation>{product}, {span}. Zeitschritte: {count}, davon fehlend: {absent}.</translation>
    </message>
    <message>
      <source>Steps without any value: {count}.</source>
      <translation>Zeitschritte ganz ohne Werte: {count}.</translation>
    </message>
    <message>
      <source>“{text}” is no date. Write 2021-07-14 06:00 or 14.07.2021 06:00.</source>
      <translation>„{text}“ ist kein Datum. Schreiben Sie 14.07.2021 06:00 oder 2021-07-14 06:00.</translation>
    </message>
    <message>
      <source>“{text}” does not exist in {zone}: the clocks skip that hour.</source>
      <translation>„{text}“ gibt es in {zone} nicht: Diese Stunde entfällt bei der Zeitumstellung.</translation>
    </message>
    <message>
      <source>“{text}” occurs twice in {zone}. Add +02:00 for summer time or +01:00 for winter time.</source>
      <translation>„{text}“ kommt in {zone} zweimal vor. Ergänzen Sie +02:00 für Sommerzeit oder +01:00 für Winterzeit.</translation>
    </message>
    <message>
      <source>“{text}” is no time of day. Write 05:50.</source>
      <translation>„{text}“ ist keine Uhrzeit. Schreiben Sie 05:50.</translation>
    </message>
    <message>
      <source>The end of the period must lie after its start.</source>
      <translation>Das Ende des Zeitraums muss nach seinem Beginn liegen.</translation>
    </message>
    <message>
      <source>“{text}” is no length of time. Write whole minutes, or such as 30 min or 1 h.</source>
      <translation>„{text}“ ist keine Zeitspanne. Schreiben Sie ganze Minuten oder etwa 30 min oder 1 h.</translation>
    </message>
    <message>
      <source>“{text}” is no list of durations. Write whole minutes or give units, such as 15,60 or 30 min, 1 h.</source>
      <translation>„{text}“ ist keine Liste von Dauerstufen. Schreiben Sie ganze Minuten oder mit Einheit, z. B. 15,60 oder 30 min, 1 h.</translation>
    </message>
    <message>
      <source>“{text}” may be one duration or two. Write {first}.{second} for one, or separate two by a semicolon.</source>
      <translation>„{text}“ kann eine Dauerstufe sein oder zwei. Schreiben Sie {first}.{second} für eine, oder trennen Sie zwei mit einem Semikolon.</translation>
    </message>
    <message>
      <source>At most {count} durations of up to {minutes} min are possible.</source>
      <translation>Möglich sind höchstens {count} Dauerstufen von bis zu {minutes} min.</translation>
    </message>
    <message>
      <source>{name}: “{text}” is no number from {lowest} to {highest}.</source>
      <translation>{name}: „{text}“ ist keine Zahl von {lowest} bis {highest}.</translation>
    </message>
    <message>
      <source>“{text}” is no list of months. Write such as 5-9, or 12,1,2.</source>
      <translation>„{text}“ ist keine Liste von Monaten. Schreiben Sie z. B. 5-9 oder 12,1,2.</translation>
    </message>
    <message>
      <source>At most {count} return periods are possible.</source>
      <translation>Höchstens {count} Wiederkehrzeiten sind möglich.</translation>
    </message>
    <message>
      <source>“{text}” is no place. Write degrees such as 52.52, 13.40 or 52,52; 13,40.</source>
      <translation>„{text}“ ist kein Ort. Schreiben Sie Grad, z. B. 52.52, 13.40 oder 52,52; 13,40.</translation>
    </message>
    <message>
      <source>The time zone must be one of {zones}.</source>
      <translation>Als Zeitzone sind nur {zones} möglich.</translation>
    </message>
    <message>
      <source>This system does not know the time zone {zone}.</source>
      <translation>Dieses System kennt die Zeitzone {zone} nicht.</translation>
    </message>
    <message>
      <source>KOSTRA has no values for the place “{name}”.</source>
      <translation>KOSTRA enthält für den Ort „{name}“ keine Werte.</translation>
    </message>
    <message>
      <source>The period cuts an event at: {places}.</source>
      <translation>Der Zeitraum schneidet hier ein Ereignis ab: {places}.</translation>
    </message>
    <message>
      <source>Steps of {step} hide shorter bursts.</source>
      <translation>Zeitschritte von {step} verbergen kürzere Spitzen.</translation>
    </message>
    <message>
      <source>These years have less than {share} of their data, so their maxima may be far off: {years}.</source>
      <translation>In diesen Jahren liegen weniger als {share} der Daten vor; ihre Maxima können daher stark abweichen: {years}.</translation>
    </message>
    <message>
      <source>Just outside the period the input has heavy rain here, {mm} mm in {span}. Check the period's time zone.</source>
      <translation>Knapp außerhalb des Zeitraums enthält die Eingabe hier Starkregen: {mm} mm ({span}). Prüfen Sie die Zeitzone des Zeitraums.</translation>
    </message>
    <message>
      <source>The input holds more of this event. Ask again from {start} to {end}.</source>
      <translation>Die Eingabe enthält mehr von diesem Ereignis. Wiederholen Sie die Auswertung von {start} bis {end}.</translation>
    </message>
    <message>
      <source>Years that count: {count}.</source>
      <translation>Verwendete Jahre: {count}.</translation>
    </message>
    <message>
      <source>Years left out for too little data: {years}.</source>
      <translation>Wegen zu weniger Daten ausgelassene Jahre: {years}.</translation>
    </message>
    <message>
      <source>Years left out in some cells: {years}.</source>
      <translation>In einzelnen Zellen ausgelassene Jahre: {years}.</translation>
    </message>
    <message>
      <source>No year reaches the least coverage, so the result is empty.</source>
      <translation>Kein Jahr erreicht die Mindestabdeckung; das Ergebnis ist leer.</translation>
    </message>
    <message>
      <source>Mean annual sum</source>
      <translation>Mittlere Jahressumme</translation>
    </message>
    <message>
      <source>Mean seasonal sum</source>
      <translation>Mittlere Saisonsumme</translation>
    </message>
    <message>
      <source>mm a season</source>
      <translation>mm pro Saison</translation>
    </message>
    <message>
      <source>mm a year</source>
      <translation>mm pro Jahr</translation>
    </message>
    <message>
      <source>incomplete: years are left out, or lack some rain</source>
      <translation>unvollständig: Jahre sind ausgelassen oder lückenhaft</translation>
    </message>
    <message>
      <source>DWD's warning levels exist for {durations}. Choose one of these durations, or give a threshold.</source>
      <translation>Warnstufen des DWD gibt es für {durations}. Wählen Sie eine dieser Dauerstufen oder geben Sie einen Schwellenwert an.</translation>
    </message>
    <message>
      <source>No cell reaches the least coverage, so the result is empty.</source>
      <translation>Keine Zelle erreicht die Mindestabdeckung; das Ergebnis ist leer.</translation>
    </message>
    <message>
      <source>Times with {threshold} in {duration}</source>
      <translation>Häufigkeit von {threshold} in {duration}</translation>
    </message>
    <message>
      <source>At least so many times</source>
      <translation>Mindestanzahl</translation>
    </message>
    <message>
      <source>So many times</source>
      <translation>Anzahl</translation>
    </message>
    <message>
      <source>incomplete: a lower bound</source>
      <translation>unvollständig: Mindestwert</translation>
    </message>
    <message>
      <source>Cells with an outlying annual maximum, which may be an artefact and is kept: {count}. The farthest: {places}. “Heavy-rain statistics” for such a place gives its time and its clutter flag.</source>
      <translation>Zellen mit einem Ausreißer unter den Jahresmaxima, der ein Artefakt sein kann und enthalten bleibt: {count}. Die stärksten: {places}. Die „Starkregenstatistik“ nennt für einen solchen Ort Zeitpunkt und Clutter-Anteil.</translation>
    </message>
    <message>
      <source>Cells for which the input lacks a part of the pool: {count}.</source>
      <translation>Zellen, für die der Eingabe ein Teil des Umkreises fehlt: {count}.</translation>
    </message>
    <message>
      <source>{years}-year rain in {duration}</source>
      <translation>{years}-jährlicher Regen in {duration}</translation>
    </message>
    <message>
      <source>own estimate</source>
      <translation>eigene Schätzung</translation>
    </message>
    <message>
      <source>own estimate; extrapolated</source>
      <translation>eigene Schätzung; extrapoliert</translation>
    </message>
    <message>
      <source>mm in {step}</source>
      <translation>mm in {step}</translation>
    </message>
    <message>
      <source>Share of steps with clutter</source>
      <translation>Anteil der Zeitschritte mit Clutter</translation>
    </message>
    <message>
      <source>Share of the steps in the input</source>
      <translation>Anteil der vorhandenen Zeitschritte</translation>
    </message>
    <message>
      <source>Share of steps without a value</source>
      <translation>Anteil der Zeitschritte ohne Wert</translation>
    </message>
    <message>
      <source>The input has no data in the chosen months.</source>
      <translation>Die Eingabe hat in den gewählten Monaten keine Daten.</translation>
    </message>
    <message>
      <source>months {months}</source>
      <translation>Monate {months}</translation>
    </message>
    <message>
      <source>Place</source>
      <translation>Ort</translation>
    </message>
    <message>
      <source>Start (UTC)</source>
      <translation>Beginn (UTC)</translation>
    </message>
    <message>
      <source>End (UTC)</source>
      <translation>Ende (UTC)</translation>
    </message>
    <message>
      <source>Duration (min)</source>
      <translation>Dauerstufe (min)</translation>
    </message>
    <message>
      <source>Depth (mm)</source>
      <translation>Höhe (mm)</translation>
    </message>
    <message>
      <source>Coverage (0 to 1)</source>
      <translation>Abdeckung (0 bis 1)</translation>
    </message>
    <message>
      <source>Coverage of the window (0 to 1)</source>
      <translation>Abdeckung des Zeitfensters (0 bis 1)</translation>
    </message>
    <message>
      <source>Lower bound</source>
      <translation>Mindestwert</translation>
    </message>
    <message>
      <source>At the format's ceiling</source>
      <translation>Am Höchstwert des Formats</translation>
    </message>
    <message>
      <source>Below 1 or above 100 years</source>
      <translation>Unter 1 oder über 100 Jahre</translation>
    </message>
    <message>
      <source>Warning level</source>
      <translation>Warnstufe</translation>
    </message>
    <message>
      <source>Note</source>
      <translation>Hinweis</translation>
    </message>
    <message>
      <source>Event cut by the period</source>
      <translation>Ereignis vom Zeitraum abgeschnitten</translation>
    </message>
    <message>
      <source>Share of clutter (0 to 1)</source>
      <translation>Clutter-Anteil (0 bis 1)</translation>
    </message>
    <message>
      <source>Lone echo: probably no rain</source>
      <translation>Einzelecho: wahrscheinlich kein Regen</translation>
    </message>
    <message>
      <source>no</source>
      <translation>nein</translation>
    </message>
    <message>
      <source>unknown</source>
      <translation>unbekannt</translation>
    </message>
    <message>
      <source>yes</source>
      <translation>ja</translation>
    </message>
    <message>
      <source>Design storm exceeded</source>
      <translation>Bemessungsregen überschritten</translation>
    </message>
    <message>
      <source>there</source>
      <translation>vorhanden</translation>
    </message>
    <message>
      <source>absent</source>
      <translation>fehlt</translation>
    </message>
    <message>
      <source>damaged</source>
      <translation>beschädigt</translation>
    </message>
    <message>
      <source>conflict</source>
      <translation>widersprüchlich</translation>
    </message>
    <message>
      <source>Filled from gauges</source>
      <translation>Aus Regenmessern ergänzt</translation>
    </message>
    <message>
      <source>Missing</source>
      <translation>Fehlwerte</translation>
    </message>
    <message>
      <source>Mask</source>
      <translation>Maske</translation>
    </message>
    <message>
      <source>Cells</source>
      <translation>Zellen</translation>
    </message>
    <message>
      <source>Mean (mm)</source>
      <translation>Mittel (mm)</translation>
    </message>
    <message>
      <source>Least (mm)</source>
      <translation>Minimum (mm)</translation>
    </message>
    <message>
      <source>Most (mm)</source>
      <translation>Maximum (mm)</translation>
    </message>
    <message>
      <source>Volume (m³)</source>
      <translation>Volumen (m³)</translation>
    </message>
    <message>
      <source>Period</source>
      <translation>Zeitraum</translation>
    </message>
    <message>
      <source>Normal (mm)</source>
      <translation>Langjähriges Mittel (mm)</translation>
    </message>
    <message>
      <source>Years in the normal</source>
      <translation>Jahre im langjährigen Mittel</translation>
    </message>
    <message>
      <source>Percent of the normal</source>
      <translation>Prozent des langjährigen Mittels</translation>
    </message>
    <message>
      <source>Years of reference</source>
      <translation>Referenzjahre</translation>
    </message>
    <message>
      <source>Status</source>
      <translation>Status</translation>
    </message>
    <message>
      <source>Source</source>
      <translation>Quelle</translation>
    </message>
    <message>
      <source>Code</source>
      <translation>Kürzel</translation>
    </message>
    <message>
      <source>WMO number</source>
      <translation>WMO-Nummer</translation>
    </message>
    <message>
      <source>Site</source>
      <translation>Standort</translation>
    </message>
    <message>
      <source>First day</source>
      <translation>Erster Tag</translation>
    </message>
    <message>
      <source>Last day</source>
      <translation>Letzter Tag</translation>
    </message>
    <message>
      <source>Dual polarisation</source>
      <translation>Dualpolarisation</translation>
    </message>
    <message>
      <source>Backup radar</source>
      <translation>Ausfallsicherungsradar</translation>
    </message>
    <message>
      <source>Return period from (years)</source>
      <translation>Wiederkehrzeit von (Jahre)</translation>
    </message>
    <message>
      <source>Return period to (years)</source>
      <translation>Wiederkehrzeit bis (Jahre)</translation>
    </message>
    <message>
      <source>Governing</source>
      <translation>Maßgebend</translation>
    </message>
    <message>
      <source>Wettest cell: return period (years)</source>
      <translation>Regenreichste Zelle: Wiederkehrzeit (Jahre)</translation>
    </message>
    <message>
      <source>Wettest cell: below 1 or above 100 years</source>
      <translation>Regenreichste Zelle: unter 1 oder über 100 Jahre</translation>
    </message>
    <message>
      <source>Wettest cell: heavy-rain index</source>
      <translation>Regenreichste Zelle: Starkregenindex</translation>
    </message>
    <message>
      <source>Design depth (mm)</source>
      <translation>Bemessungshöhe (mm)</translation>
    </message>
    <message>
      <source>Within KOSTRA's tolerance</source>
      <translation>Im KOSTRA-Toleranzbereich</translation>
    </message>
    <message>
      <source>yes, with this index</source>
      <translation>ja, mit diesem Index</translation>
    </message>
    <message>
      <source>yes, with at least this index</source>
      <translation>ja, mit mindestens diesem Index</translation>
    </message>
    <message>
      <source>cannot be judged</source>
      <translation>nicht beurteilbar</translation>
    </message>
    <message>
      <source>Heavy rain</source>
      <translation>Starkregen</translation>
    </message>
    <message>
      <source>Time of the governing duration</source>
      <translation>Zeit der maßgebenden Dauerstufe</translation>
    </message>
    <message>
      <source>Duration that decides the design storm (min)</source>
      <translation>Für den Bemessungsregen entscheidende Dauerstufe (min)</translation>
    </message>
    <message>
      <source>Rank</source>
      <translation>Rang</translation>
    </message>
    <message>
      <source>Length of the event (min)</source>
      <translation>Dauer des Ereignisses (min)</translation>
    </message>
    <message>
      <source>Wettest step (mm)</source>
      <translation>Regenreichster Zeitschritt (mm)</translation>
    </message>
    <message>
      <source>Start of the wettest step (UTC)</source>
      <translation>Beginn des regenreichsten Zeitschritts (UTC)</translation>
    </message>
    <message>
      <source>Governing duration (min)</source>
      <translation>Maßgebende Dauerstufe (min)</translation>
    </message>
    <message>
      <source>Depth in the governing duration (mm)</source>
      <translation>Höhe in der maßgebenden Dauerstufe (mm)</translation>
    </message>
    <message>
      <source>Worst cell (mm)</source>
      <translation>Stärkste Zelle (mm)</translation>
    </message>
    <message>
      <source>Worst cell: duration (min)</source>
      <translation>Stärkste Zelle: Dauerstufe (min)</translation>
    </message>
    <message>
      <source>Worst cell: return period (years)</source>
      <translation>Stärkste Zelle: Wiederkehrzeit (Jahre)</translation>
    </message>
    <message>
      <source>Worst cell: heavy-rain index</source>
      <translation>Stärkste Zelle: Starkregenindex</translation>
    </message>
    <message>
      <source>Share of the area with heavy rain (0 to 1)</source>
      <translation>Flächenanteil mit Starkregen (0 bis 1)</translation>
    </message>
    <message>
      <source>Gauge (mm)</source>
      <translation>Regenmesser (mm)</translation>
    </message>
    <message>
      <source>Radar (mm)</source>
      <translation>Radar (mm)</translation>
    </message>
    <message>
      <source>Shared intervals</source>
      <translation>Gemeinsame Intervalle</translation>
    </message>
    <message>
      <source>Radar to gauge</source>
      <translation>Verhältnis Radar zu Regenmesser</translation>
    </message>
    <message>
      <source>Correlation</source>
      <translation>Korrelation</translation>
    </message>
    <message>
      <source>Shift of the gauge's times that fits best (min)</source>
      <translation>Am besten passende Verschiebung der Messzeiten (min)</translation>
    </message>
    <message>
      <source>End of the radar's maximum (UTC)</source>
      <translation>Ende des Radarmaximums (UTC)</translation>
    </message>
    <message>
      <source>End of the gauge's maximum (UTC)</source>
      <translation>Ende des Regenmessermaximums (UTC)</translation>
    </message>
    <message>
      <source>Radar, where both have data (mm)</source>
      <translation>Radar, wo beide Daten haben (mm)</translation>
    </message>
    <message>
      <source>Gauge, where both have data (mm)</source>
      <translation>Regenmesser, wo beide Daten haben (mm)</translation>
    </message>
    <message>
      <source>Step (min)</source>
      <translation>Zeitschritt (min)</translation>
    </message>
    <message>
      <source>File of its readings</source>
      <translation>Datei der Messwerte</translation>
    </message>
    <message>
      <source>Range of 95 %: from (mm)</source>
      <translation>95-%-Spanne: von (mm)</translation>
    </message>
    <message>
      <source>Range of 95 %: to (mm)</source>
      <translation>95-%-Spanne: bis (mm)</translation>
    </message>
    <message>
      <source>KOSTRA (mm)</source>
      <translation>KOSTRA (mm)</translation>
    </message>
    <message>
      <source>Years used</source>
      <translation>Verwendete Jahre</translation>
    </message>
    <message>
      <source>Extrapolated</source>
      <translation>Extrapoliert</translation>
    </message>
    <message>
      <source>Rain yield (l/(s·ha))</source>
      <translation>Regenspende (l/(s·ha))</translation>
    </message>
    <message>
      <source>Tolerance (± %)</source>
      <translation>Toleranz (± %)</translation>
    </message>
    <message>
      <source>KOSTRA cell</source>
      <translation>KOSTRA-Rasterfeld</translation>
    </message>
    <message>
      <source>Interpolated</source>
      <translation>Interpoliert</translation>
    </message>
    <message>
      <source>Driest KOSTRA cell (mm)</source>
      <translation>Kleinster Wert der Rasterfelder (mm)</translation>
    </message>
    <message>
      <source>Wettest KOSTRA cell (mm)</source>
      <translation>Größter Wert der Rasterfelder (mm)</translation>
    </message>
    <message>
      <source>The gauge “{name}” fits the radar only if its times are moved {shift} earlier.</source>
      <translation>Der Regenmesser „{name}“ passt nur zum Radar, wenn seine Zeiten {shift} früher liegen.</translation>
    </message>
    <message>
      <source>The gauge “{name}” fits the radar only if its times are moved {shift} later.</source>
      <translation>Der Regenmesser „{name}“ passt nur zum Radar, wenn seine Zeiten {shift} später liegen.</translation>
    </message>
    <message>
      <source>Check its time zone.</source>
      <translation>Prüfen Sie seine Zeitzone.</translation>
    </message>
    <message>
      <source>The gauge “{name}” has {factor} times the radar's rain. Check its unit and its place.</source>
      <translation>Der Regenmesser „{name}“ hat das {factor}-Fache des Radarregens. Prüfen Sie seine Einheit und seinen Standort.</translation>
    </message>
    <message>
      <source>The gauge “{name}” contradicts the radar: it has {gauge} mm where the radar has {radar} mm.</source>
      <translation>Der Regenmesser „{name}“ widerspricht dem Radar: Er hat {gauge} mm, wo das Radar {radar} mm hat.</translation>
    </message>
    <message>
      <source>DWD's own gauges went into RW and YW, so they are no independent check of the radar.</source>
      <translation>Die Regenmesser des DWD sind in RW und YW eingeflossen und daher keine unabhängige Prüfung des Radars.</translation>
    </message>
    <message>
      <source>These gauges share no whole interval with the radar: {names}.</source>
      <translation>Diese Regenmesser haben kein vollständiges Intervall mit dem Radar gemeinsam: {names}.</translation>
    </message>
    <message>
      <source>These durations are no multiple of every gauge's step: {durations}.</source>
      <translation>Diese Dauerstufen sind kein Vielfaches des Zeitschritts jedes Regenmessers: {durations}.</translation>
    </message>
    <message>
      <source>The mean by area of {count} KOSTRA cells, whose depths differ by up to {share}.</source>
      <translation>Flächengewichtetes Mittel aus {count} KOSTRA-Rasterfeldern, deren Niederschlagshöhen sich um bis zu {share} unterscheiden.</translation>
    </message>
    <message>
      <source>The folder has no KOSTRA table for: {durations}.</source>
      <translation>Der Ordner hat keine KOSTRA-Tabelle für: {durations}.</translation>
    </message>
    <message>
      <source>The tables have no values there. KOSTRA covers only Germany.</source>
      <translation>Die Tabellen haben dort keine Werte. KOSTRA deckt nur Deutschland ab.</translation>
    </message>
    <message>
      <source>KOSTRA cell {cell} (row {row}, column {column})</source>
      <translation>KOSTRA-Rasterfeld {cell} (Zeile {row}, Spalte {column})</translation>
    </message>
    <message>
      <source>{latitude}° N, {longitude}° E (WGS 84)</source>
      <translation>{latitude}° N, {longitude}° O (WGS 84)</translation>
    </message>
    <message>
      <source>{span}: a lone echo of {mm} mm, probably no rain, is a gap in the series of {names}.</source>
      <translation>{span}: Ein Einzelecho von {mm} mm, wahrscheinlich kein Regen, gilt in der Zeitreihe von {names} als Lücke.</translation>
    </message>
    <message>
      <source>{echoes} SWMM cannot mark a gap. {advice}</source>
      <translation>{echoes} SWMM kann Lücken nicht kennzeichnen. {advice}</translation>
    </message>
    <message>
      <source>The events lie in different products or runs. Choose a product and a run.</source>
      <translation>Die Ereignisse liegen in verschiedenen Produkten oder Läufen. Wählen Sie ein Produkt und einen Lauf.</translation>
    </message>
    <message>
      <source>The table of events has no rows.</source>
      <translation>Die Ereignistabelle hat keine Zeilen.</translation>
    </message>
    <message>
      <source>Events that reach outside the period: {count}. Clear the start and the end.</source>
      <translation>Ereignisse, die über den Zeitraum hinausreichen: {count}. Leeren Sie Beginn und Ende.</translation>
    </message>
    <message>
      <source>Events: {count}. The time between them is left out.</source>
      <translation>Ereignisse: {count}. Die Zeit dazwischen wird ausgelassen.</translation>
    </message>
    <message>
      <source>Steps with filled cells: {steps} ({source}), with at most {most} mm in one cell: {spans}.</source>
      <translation>Zeitschritte mit ergänzten Zellen: {steps} ({source}), mit höchstens {most} mm in einer Zelle: {spans}.</translation>
    </message>
    <message>
      <source>The gauge “{name}” has moved. Its last position in the period is shown.</source>
      <translation>Der Regenmesser „{name}“ wurde verlegt. Gezeigt wird sein letzter Standort im Zeitraum.</translation>
    </message>
    <message>
      <source>The gauges have no readings in the period.</source>
      <translation>Die Regenmesser haben im Zeitraum keine Messwerte.</translation>
    </message>
    <message>
      <source>These gauges have no readings in the period: {names}.</source>
      <translation>Diese Regenmesser haben im Zeitraum keine Messwerte: {names}.</translation>
    </message>
    <message>
      <source>These gauges have no position: {names}. Choose points with the field that holds these names, or type the place of a single gauge.</source>
      <translation>Diese Regenmesser haben keinen Standort: {names}. Wählen Sie Punkte mit dem Feld, das diese Namen enthält, oder geben Sie den Ort eines einzelnen Regenmessers ein.</translation>
    </message>
    <message>
      <source>The gauges “{one}” ({step}) and “{other}” ({other_step}) do not share their steps. Ask for each on its own.</source>
      <translation>Die Regenmesser „{one}“ ({step}) und „{other}“ ({other_step}) haben verschiedene Zeitschritte. Werten Sie sie einzeln aus.</translation>
    </message>
    <message>
      <source>Where does the gauge stand? These have no position: {names}. Give them one in “Bring in gauges” (radklim:gauges), and choose the file or the layer that this writes.</source>
      <translation>Wo steht der Regenmesser? Diese haben keinen Standort: {names}. Geben Sie ihn unter „Regenmesser einlesen“ (radklim:gauges) an und wählen Sie die dabei geschriebene Datei oder den Layer.</translation>
    </message>
    <message>
      <source>With python-isal, long runs take about half the time. Install it and restart QGIS: {command}</source>
      <translation>Mit python-isal dauern lange Auswertungen etwa halb so lang. Installieren Sie es und starten Sie QGIS neu: {command}</translation>
    </message>
    <message>
      <source>The grid of {span} does not reach there.</source>
      <translation>Das Raster des Zeitraums {span} reicht nicht bis dorthin.</translation>
    </message>
    <message>
      <source>it lies outside the area of the input</source>
      <translation>Das Objekt liegt außerhalb des Gebiets der Eingabedaten</translation>
    </message>
    <message>
      <source>It holds no radar composites.</source>
      <translation>Enthält keine Radarkomposits.</translation>
    </message>
    <message>
      <source>Only {share} % of the steps have data, so no cell reaches the least coverage: the result is empty.</source>
      <translation>Nur {share} % der Zeitschritte enthalten Daten, daher erreicht keine Zelle die Mindestabdeckung: Das Ergebnis ist leer.</translation>
    </message>
    <message>
      <source>Intervals that are empty because too few of their steps have data: {count} of {total}.</source>
      <translation>Intervalle, die leer bleiben, weil zu wenige ihrer Zeitschritte Daten enthalten: {count} von {total}.</translation>
    </message>
    <message>
      <source>None of the durations has a KOSTRA table.</source>
      <translation>Für keine der Dauerstufen gibt es eine KOSTRA-Tabelle.</translation>
    </message>
    <message>
      <source>Cells that are lone echoes, probably no rain, and get no governing rating: {count}.</source>
      <translation>Zellen mit Einzelecho, die wahrscheinlich kein Regen sind und keine maßgebende Bewertung erhalten: {count}.</translation>
    </message>
    <message>
      <source>A model storm has steps of 5 min. Choose a duration that is a multiple of that.</source>
      <translation>Ein Modellregen hat Zeitschritte von 5 min. Wählen Sie ein Vielfaches davon als Dauerstufe.</translation>
    </message>
    <message>
      <source>Give either a return period or, for a block rain, a depth.</source>
      <translation>Geben Sie entweder eine Wiederkehrzeit an oder, für einen Blockregen, eine Niederschlagshöhe.</translation>
    </message>
    <message>
      <source>A depth of your own goes only with a block rain, and without KOSTRA's tolerance.</source>
      <translation>Eine eigene Niederschlagshöhe ist nur beim Blockregen und ohne KOSTRA-Toleranzbetrag möglich.</translation>
    </message>
    <message>
      <source>block rain</source>
      <translation>Blockregen</translation>
    </message>
    <message>
      <source>Model storm: {shape}, {duration}, {size}</source>
      <translation>Modellregen: {shape}, {duration}, {size}</translation>
    </message>
    <message>
      <source>plus tolerance</source>
      <translation>mit Toleranzbetrag</translation>
    </message>
    <message>
      <source>The tables are impossible: a longer duration has less rain than a shorter one.</source>
      <translation>Die Tabellen sind unmöglich: Eine längere Dauerstufe hat weniger Regen als eine kürzere.</translation>
    </message>
    <message>
      <source>“{text}” names no years of reference. Write such as 2001-2020.</source>
      <translation>„{text}“ nennt keine Referenzjahre. Schreiben Sie etwa 2001-2020.</translation>
    </message>
    <message>
      <source>RADOLAN is compared with RADKLIM, whose method differs.</source>
      <translation>RADOLAN wird mit RADKLIM verglichen, dessen Verfahren ein anderes ist.</translation>
    </message>
    <message>
      <source>A normal is that of a part of the year. Choose an interval, or a period of at most a year.</source>
      <translation>Ein langjähriges Mittel gilt für einen Teil des Jahres. Wählen Sie ein Intervall oder einen Zeitraum von höchstens einem Jahr.</translation>
    </message>
    <message>
      <source>The input has no data in the years of reference.</source>
      <translation>Die Eingabe hat in den Referenzjahren keine Daten.</translation>
    </message>
    <message>
      <source>Pooled over the cells within {radius} km, which flattens mountains.</source>
      <translation>Zusammengefasst über die Zellen im Umkreis von {radius} km; das ebnet Gebirge ein.</translation>
    </message>
    <message>
      <source>Only {count} of the pool's {whole} cells have enough years in the input.</source>
      <translation>Nur {count} der {whole} Zellen im Umkreis haben in der Eingabe genug Jahre.</translation>
    </message>
    <message>
      <source>A report lists at most {limit} places. Select fewer.</source>
      <translation>Ein Bericht führt höchstens {limit} Orte auf. Wählen Sie weniger aus.</translation>
    </message>
    <message>
      <source>to the north</source>
      <translation>nördlich</translation>
    </message>
    <message>
      <source>to the north-east</source>
      <translation>nordöstlich</translation>
    </message>
    <message>
      <source>to the east</source>
      <translation>östlich</translation>
    </message>
    <message>
      <source>to the south-east</source>
      <translation>südöstlich</translation>
    </message>
    <message>
      <source>to the south</source>
      <translation>südlich</translation>
    </message>
    <message>
      <source>to the south-west</source>
      <translation>südwestlich</translation>
    </message>
    <message>
      <source>to the west</source>
      <translation>westlich</translation>
    </message>
    <message>
      <source>to the north-west</source>
      <translation>nordwestlich</translation>
    </message>
    <message>
      <source>near {name}</source>
      <translation>bei {name}</translation>
    </message>
    <message>
      <source>in the middle of the area</source>
      <translation>in der Mitte des Gebiets</translation>
    </message>
    <message>
      <source>{km} km {direction} of the middle of the area</source>
      <translation>{km} km {direction} der Gebietsmitte</translation>
    </message>
    <message>
      <source>the radar cell {where}</source>
      <translation>die Radarzelle {where}</translation>
    </message>
    <message>
      <source>no. {number}, {name}</source>
      <translation>Nr. {number}, {name}</translation>
    </message>
    <message>
      <source>It stayed dry.</source>
      <translation>Es blieb trocken.</translation>
    </message>
    <message>
      <source>The radar shows no rain in the steps that it has.</source>
      <translation>In den vorhandenen Zeitschritten zeigt das Radar keinen Regen.</translation>
    </message>
    <message>
      <source>The whole period brought {mm} mm.</source>
      <translation>Im gesamten Zeitraum fielen {mm} mm.</translation>
    </message>
    <message>
      <source>Where: {place}.</source>
      <translation>Wo: {place}.</translation>
    </message>
    <message>
      <source>index</source>
      <translation>Index</translation>
    </message>
    <message>
      <source>below the one-year rain</source>
      <translation>unter dem einjährlichen Regen</translation>
    </message>
    <message>
      <source>Shares of the area: {shares}.</source>
      <translation>Flächenanteile: {shares}.</translation>
    </message>
    <message>
      <source>Mean over the area: {mm} mm in {duration}; it says nothing about a single place.</source>
      <translation>Gebietsmittel: {mm} mm in {duration}; über einen einzelnen Ort sagt es nichts aus.</translation>
    </message>
    <message>
      <source>The {years}-year design storm</source>
      <translation>Der {years}-jährliche Bemessungsregen</translation>
    </message>
    <message>
      <source>The design storm</source>
      <translation>Der Bemessungsregen</translation>
    </message>
    <message>
      <source>That goes by the durations that load a sewer: {durations}.</source>
      <translation>Maßstab sind die Dauerstufen, die einen Kanal belasten: {durations}.</translation>
    </message>
    <message>
      <source>The index is that of a longer rain, of {duration}.</source>
      <translation>Der Index gilt für einen längeren Regen von {duration}.</translation>
    </message>
    <message>
      <source>Heavy rain at {count} of {all} places.</source>
      <translation>Starkregen an {count} von {all} Orten.</translation>
    </message>
    <message>
      <source>The 100-year rain was reached at {count} of {all} places.</source>
      <translation>Der 100-jährliche Regen wurde an {count} von {all} Orten erreicht.</translation>
    </message>
    <message>
      <source>Cannot be judged at {count} of {all} places.</source>
      <translation>An {count} von {all} Orten nicht beurteilbar.</translation>
    </message>
    <message>
      <source>All stayed below the one-year rain.</source>
      <translation>Alle blieben unter dem einjährlichen Regen.</translation>
    </message>
    <message>
      <source>{storm} was exceeded at no fewer than {count} of {all} places.</source>
      <translation>{storm} wurde an mindestens {count} von {all} Orten überschritten.</translation>
    </message>
    <message>
      <source>{storm} was exceeded at {count} of {all} places.</source>
      <translation>{storm} wurde an {count} von {all} Orten überschritten.</translation>
    </message>
    <message>
      <source>At {count} of {all} places the rain is so close to the design depth that KOSTRA's tolerance covers it.</source>
      <translation>An {count} von {all} Orten liegt der Regen so nahe an der Bemessungshöhe, dass der Toleranzbereich von KOSTRA ihn einschließt.</translation>
    </message>
    <message>
      <source>Without a design return period: {count}.</source>
      <translation>Ohne Bemessungswiederkehrzeit: {count}.</translation>
    </message>
    <message>
      <source>{storm} was exceeded.</source>
      <translation>{storm} wurde überschritten.</translation>
    </message>
    <message>
      <source>{storm} was not exceeded in the rated durations.</source>
      <translation>{storm} wurde in den bewerteten Dauerstufen nicht überschritten.</translation>
    </message>
    <message>
      <source>{storm} may have been exceeded; the data cannot tell.</source>
      <translation>{storm} kann überschritten worden sein; die Daten lassen das offen.</translation>
    </message>
    <message>
      <source>In {duration} it has {design} mm, and the radar shows {mm} mm.</source>
      <translation>In {duration} hat er {design} mm; das Radar zeigt {mm} mm.</translation>
    </message>
    <message>
      <source>The depth lies within KOSTRA's tolerance of it.</source>
      <translation>Die Regenhöhe liegt in seinem KOSTRA-Toleranzbereich.</translation>
    </message>
    <message>
      <source>Gaps: {spans}.</source>
      <translation>Lücken: {spans}.</translation>
    </message>
    <message>
      <source>The period from {start} to {end} holds this event and avoids them.</source>
      <translation>Der Zeitraum von {start} bis {end} enthält dieses Ereignis und vermeidet sie.</translation>
    </message>
    <message>
      <source>Probably no rain, and not rated: a lone echo {where}.</source>
      <translation>Wahrscheinlich kein Regen und nicht bewertet: ein Einzelecho {where}.</translation>
    </message>
    <message>
      <source>Places that lie under a lone echo and cannot be judged: {count}.</source>
      <translation>Orte, die unter einem Einzelecho liegen und nicht beurteilbar sind: {count}.</translation>
    </message>
    <message>
      <source>The cells around it have {low} to {high} mm.</source>
      <translation>Die Nachbarzellen haben {low} bis {high} mm.</translation>
    </message>
    <message>
      <source>Without such cells, the highest index is {sri}.</source>
      <translation>Ohne solche Zellen ist der höchste Index {sri}.</translation>
    </message>
    <message>
      <source>Further places whose rating may be clutter: {count}.</source>
      <translation>Weitere Orte, deren Bewertung auf Clutter beruhen kann: {count}.</translation>
    </message>
    <message>
      <source>Places where data is missing or the period cuts the rain: {count}.</source>
      <translation>Orte, an denen Daten fehlen oder der Zeitraum den Regen abschneidet: {count}.</translation>
    </message>
    <message>
      <source>On {share} of the area the rating may be too low.</source>
      <translation>Auf {share} der Fläche kann die Bewertung zu niedrig sein.</translation>
    </message>
    <message>
      <source>but for a probably false echo</source>
      <translation>bis auf ein wahrscheinliches Störecho</translation>
    </message>
    <message>
      <source>No heavy rain in this period, but just outside it</source>
      <translation>Kein Starkregen in diesem Zeitraum, aber knapp außerhalb</translation>
    </message>
    <message>
      <source>Cannot be judged</source>
      <translation>Nicht beurteilbar</translation>
    </message>
    <message>
      <source>At worst</source>
      <translation>Höchstwert</translation>
    </message>
    <message>
      <source>Rain</source>
      <translation>Regen</translation>
    </message>
    <message>
      <source>Area</source>
      <translation>Gebiet</translation>
    </message>
    <message>
      <source>Places</source>
      <translation>Orte</translation>
    </message>
    <message>
      <source>Design</source>
      <translation>Bemessung</translation>
    </message>
    <message>
      <source>Uncertain</source>
      <translation>Unsicher</translation>
    </message>
    <message>
      <source>none</source>
      <translation>keine</translation>
    </message>
    <message>
      <source>T (years)</source>
      <translation>T (Jahre)</translation>
    </message>
    <message>
      <source>Tolerance (years)</source>
      <translation>Toleranz (Jahre)</translation>
    </message>
    <message>
      <source>Exceeded</source>
      <translation>Überschritten</translation>
    </message>
    <message>
      <source>no data</source>
      <translation>keine Daten</translation>
    </message>
    <message>
      <source>gaps</source>
      <translation>Lücken</translation>
    </message>
    <message>
      <source>dry</source>
      <translation>trocken</translation>
    </message>
    <message>
      <source>cut</source>
      <translation>abgeschnitten</translation>
    </message>
    <message>
      <source>clutter</source>
      <translation>Clutter</translation>
    </message>
    <message>
      <source>lone echo</source>
      <translation>Einzelecho</translation>
    </message>
    <message>
      <source>not rated</source>
      <translation>nicht bewertet</translation>
    </message>
    <message>
      <source>No.</source>
      <translation>Nr.</translation>
    </message>
    <message>
      <source>T: return period. SRI: heavy-rain index. ≥: at least. ?: cannot be judged. *: within KOSTRA's tolerance of the design depth.</source>
      <translation>T: Wiederkehrzeit. SRI: Starkregenindex. ≥: mindestens. ?: nicht beurteilbar. *: im KOSTRA-Toleranzbereich der Bemessungshöhe.</translation>
    </message>
    <message>
      <source>middle</source>
      <translation>Mitte</translation>
    </message>
    <message>
      <source>north</source>
      <translation>Nord</translation>
    </message>
    <message>
      <source>south</source>
      <translation>Süd</translation>
    </message>
    <message>
      <source>east</source>
      <translation>Ost</translation>
    </message>
    <message>
      <source>west</source>
      <translation>West</translation>
    </message>
    <message>
      <source>The input does not hold the {days} days before the event. The report can download them as RW.</source>
      <translation>Die Eingabe enthält die {days} Tage vor dem Ereignis nicht. Der Bericht kann sie als RW herunterladen.</translation>
    </message>
    <message>
      <source>The {days} days before the event brought {mm} mm (coverage {share}); {weighted} mm when each day is weighted by {weight} to the power of its age in days.</source>
      <translation>In den {days} Tagen vor dem Ereignis fielen {mm} mm (Abdeckung {share}); {weighted} mm, wenn jeder Tag mit {weight} hoch seinem Alter in Tagen gewichtet wird.</translation>
    </message>
    <message>
      <source>Radar</source>
      <translation>Radar</translation>
    </message>
    <message>
      <source>Gauge</source>
      <translation>Regenmesser</translation>
    </message>
    <message>
      <source>The gauge stands {km} km from this place.</source>
      <translation>Der Regenmesser steht {km} km von diesem Ort entfernt.</translation>
    </message>
    <message>
      <source>It shares no whole interval with the radar cell in which it stands.</source>
      <translation>Er hat mit der Radarzelle, in der er steht, kein vollständiges Intervall gemeinsam.</translation>
    </message>
    <message>
      <source>This table has the radar cell in which the gauge stands.</source>
      <translation>Diese Tabelle zeigt die Radarzelle, in der der Regenmesser steht.</translation>
    </message>
    <message>
      <source>In the {count} of {all} intervals of {step} that both have whole, the radar has {radar} mm and the gauge {gauge} mm.</source>
      <translation>In den {count} von {all} Intervallen zu {step}, die beide vollständig haben, misst das Radar {radar} mm und der Regenmesser {gauge} mm.</translation>
    </message>
    <message>
      <source>A row with * counts only those intervals.</source>
      <translation>Eine Zeile mit * zählt nur diese Intervalle.</translation>
    </message>
    <message>
      <source>The radar is not adjusted.</source>
      <translation>Das Radar wird nicht angeeicht.</translation>
    </message>
    <message>
      <source>Coverage at this place: {share}.</source>
      <translation>Abdeckung an diesem Ort: {share}.</translation>
    </message>
    <message>
      <source>Cells flagged as clutter count as missing.</source>
      <translation>Als Clutter gekennzeichnete Zellen gelten als Fehlwert.</translation>
    </message>
    <message>
      <source>Cells flagged as clutter keep their value.</source>
      <translation>Als Clutter gekennzeichnete Zellen behalten ihren Wert.</translation>
    </message>
    <message>
      <source>contributed to {share} of the steps</source>
      <translation>in {share} der Zeitschritte beteiligt</translation>
    </message>
    <message>
      <source>did not contribute</source>
      <translation>nicht beteiligt</translation>
    </message>
    <message>
      <source>No German radar lies within {reach} km.</source>
      <translation>Kein deutsches Radar liegt im Umkreis von {reach} km.</translation>
    </message>
    <message>
      <source>The files do not list their radars.</source>
      <translation>Die Dateien nennen ihre Radare nicht.</translation>
    </message>
    <message>
      <source>The values are those of the radar cell of about 1 km² in which the place lies.</source>
      <translation>Die Werte gelten für die etwa 1 km² große Radarzelle, in der der Ort liegt.</translation>
    </message>
    <message>
      <source>An area is judged by its highest-rated cell.</source>
      <translation>Eine Fläche wird nach ihrer am höchsten bewerteten Zelle beurteilt.</translation>
    </message>
    <message>
      <source>For each duration the largest sliding sum is compared with KOSTRA-DWD-2020, interpolating in the logarithm of the return period and never beyond 1 to 100 years. The uncertainty is KOSTRA's own. The heavy-rain index (SRI) follows Schmitt et al. (2018); the duration with the highest index governs and is shown in bold.</source>
      <translation>Für jede Dauerstufe wird die größte gleitende Summe mit KOSTRA-DWD-2020 verglichen. Dabei wird im Logarithmus der Wiederkehrzeit interpoliert, nie über 1 bis 100 Jahre hinaus. Der Toleranzbereich ist der von KOSTRA. Der Starkregenindex (SRI) folgt Schmitt et al. (2018); die Dauerstufe mit dem höchsten Index ist maßgebend und fett gedruckt.</translation>
    </message>
    <message>
      <source>KOSTRA describes a point. A square kilometre, and still more a catchment's mean, runs lower for short durations. Radar measures rain indirectly and can differ from a gauge. Warning levels say which of DWD's thresholds was reached, not whether a warning was issued.</source>
      <translation>KOSTRA gilt für einen Punkt. Ein Quadratkilometer und erst recht ein Gebietsmittel liegt bei kurzen Dauerstufen niedriger. Radar misst Niederschlag indirekt und kann von einem Regenmesser abweichen. Die Warnstufe gibt an, welche Schwelle des DWD erreicht wurde, nicht ob gewarnt wurde.</translation>
    </message>
    <message>
      <source>Below {duration}, windows that move by whole steps miss a part of the peak.</source>
      <translation>Unter {duration} verfehlen Fenster, die um ganze Zeitschritte wandern, einen Teil der Spitze.</translation>
    </message>
    <message>
      <source>For short durations, use the five-minute product YW.</source>
      <translation>Für kurze Dauerstufen empfiehlt sich das 5-Minuten-Produkt YW.</translation>
    </message>
    <message>
      <source>Place: {position}. Radar cell: row {row} from the south and column {column} from the west, counted from 0, of the grid {grid}. KOSTRA cell: {kostra}. Input: {inputs}; first file {first}, last file {last}. Made on {date} with RADKLIM for QGIS {version}.</source>
      <translation>Ort: {position}. Radarzelle: Zeile {row} von Süden und Spalte {column} von Westen, ab 0 gezählt, im Raster {grid}. KOSTRA-Zelle: {kostra}. Eingabe: {inputs}; erste Datei {first}, letzte Datei {last}. Erstellt am {date} mit RADKLIM für QGIS {version}.</translation>
    </message>
    <message>
      <source>Author: {name}.</source>
      <translation>Erstellt von: {name}.</translation>
    </message>
    <message>
      <source>Design depths: KOSTRA-DWD-2020, Deutscher Wetterdienst.</source>
      <translation>Bemessungsniederschläge: KOSTRA-DWD-2020, Deutscher Wetterdienst.</translation>
    </message>
    <message>
      <source>Completeness of the data</source>
      <translation>Vollständigkeit der Daten</translation>
    </message>
    <message>
      <source>Radars in range</source>
      <translation>Radare in Reichweite</translation>
    </message>
    <message>
      <source>Method and its limits</source>
      <translation>Methode und ihre Grenzen</translation>
    </message>
    <message>
      <source>To repeat this report</source>
      <translation>Angaben zum Nachvollziehen</translation>
    </message>
    <message>
      <source>Mean annual or seasonal sum</source>
      <translation>Mittlere Jahres- oder Saisonsumme</translation>
    </message>
    <message>
      <source>How often a threshold was reached</source>
      <translation>Wie oft ein Schwellenwert erreicht wurde</translation>
    </message>
    <message>
      <source>Depth for a duration and a return period</source>
      <translation>Niederschlagshöhe für Dauerstufe und Wiederkehrzeit</translation>
    </message>
    <message>
      <source>Your own estimate for this gauge, and no substitute for KOSTRA.</source>
      <translation>Eigene Schätzung für diesen Regenmesser, kein Ersatz für KOSTRA.</translation>
    </message>
    <message>
      <source>Your own estimate for the mean over this area, and no substitute for KOSTRA.</source>
      <translation>Eigene Schätzung für das Mittel über diese Fläche, kein Ersatz für KOSTRA.</translation>
    </message>
    <message>
      <source>Your own estimate for a square kilometre, and no substitute for KOSTRA.</source>
      <translation>Eigene Schätzung für einen Quadratkilometer, kein Ersatz für KOSTRA.</translation>
    </message>
    <message>
      <source>Return periods above {limit} years are extrapolated: the record has only {count} years.</source>
      <translation>Wiederkehrzeiten über {limit} Jahren sind extrapoliert: Die Reihe umfasst nur {count} Jahre.</translation>
    </message>
    <message>
      <source>Statistics need at least {least} usable years, and the input has only {count}.</source>
      <translation>Eine Statistik braucht mindestens {least} verwertbare Jahre; die Eingabe hat nur {count}.</translation>
    </message>
    <message>
      <source>Statistics need at least {least} usable years, and the input has only {count}. Too little data: {years}.</source>
      <translation>Eine Statistik braucht mindestens {least} verwertbare Jahre; die Eingabe hat nur {count}. Zu wenige Daten haben: {years}.</translation>
    </message>
    <message>
      <source>Statistics need at least {least} years, and the period is shorter. Widen it, or clear Start and End.</source>
      <translation>Eine Statistik braucht mindestens {least} Jahre; der Zeitraum ist kürzer. Erweitern Sie ihn oder leeren Sie Beginn und Ende.</translation>
    </message>
    <message>
      <source>Steps of {step} say nothing of shorter durations.</source>
      <translation>Zeitschritte von {step} sagen nichts über kürzere Dauerstufen aus.</translation>
    </message>
    <message>
      <source>Outlying maximum of {year}, kept in the fit: {mm} mm in {duration}, {span}; clutter: {clutter}.</source>
      <translation>Ausreißer im Jahr {year}, in der Anpassung enthalten: {mm} mm in {duration}, {span}; Clutter: {clutter}.</translation>
    </message>
    <message>
      <source>Doubtful maximum of {year}, kept in the fit: {mm} mm in {duration}, {span}; clutter: {clutter}.</source>
      <translation>Zweifelhaftes Maximum im Jahr {year}, in der Anpassung enthalten: {mm} mm in {duration}, {span}; Clutter: {clutter}.</translation>
    </message>
    <message>
      <source>Cannot be judged: no radar data</source>
      <translation>Nicht beurteilbar: keine Radardaten</translation>
    </message>
    <message>
      <source>{mm} mm, not rated</source>
      <translation>{mm} mm, nicht bewertet</translation>
    </message>
    <message>
      <source>The highest value is probably no rain but a false echo</source>
      <translation>Der Höchstwert ist wahrscheinlich kein Regen, sondern ein Störecho</translation>
    </message>
    <message>
      <source>At least heavy-rain index {sri} of 12: {category}</source>
      <translation>Mindestens Starkregenindex {sri} von 12: {category}</translation>
    </message>
    <message>
      <source>Heavy-rain index {sri} of 12: {category}</source>
      <translation>Starkregenindex {sri} von 12: {category}</translation>
    </message>
    <message>
      <source>(in {share} of the period)</source>
      <translation>(in {share} des Zeitraums)</translation>
    </message>
    <message>
      <source>(may be clutter)</source>
      <translation>(vielleicht Clutter)</translation>
    </message>
    <message>
      <source>(uncertain)</source>
      <translation>(unsicher)</translation>
    </message>
    <message>
      <source>Rain like this is to be expected here more than once a year.</source>
      <translation>Mit einem solchen Regen ist hier öfter als einmal im Jahr zu rechnen.</translation>
    </message>
    <message>
      <source>Rain like this is to be expected here less than once in 100 years.</source>
      <translation>Mit einem solchen Regen ist hier seltener als einmal in 100 Jahren zu rechnen.</translation>
    </message>
    <message>
      <source>Rain like this is to be expected here about once a year.</source>
      <translation>Solcher Regen ist hier etwa einmal im Jahr zu erwarten.</translation>
    </message>
    <message>
      <source>Rain like this is to be expected here at most once a year.</source>
      <translation>Solcher Regen ist hier höchstens einmal im Jahr zu erwarten.</translation>
    </message>
    <message>
      <source>By the synthetic design depths its return period is {years} years.</source>
      <translation>Nach den synthetischen Bemessungshöhen beträgt die Wiederkehrzeit {years} Jahre.</translation>
    </message>
    <message>
      <source>By KOSTRA-DWD-2020 its return period is at least {years} years.</source>
      <translation>Die Wiederkehrzeit nach KOSTRA-DWD-2020 beträgt mindestens {years} Jahre.</translation>
    </message>
    <message>
      <source>By KOSTRA-DWD-2020 its return period is about {years} years.</source>
      <translation>Die Wiederkehrzeit nach KOSTRA-DWD-2020 beträgt etwa {years} Jahre.</translation>
    </message>
    <message>
      <source>The radar shows {mm} mm in {duration} ({span}).</source>
      <translation>Das Radar zeigt {mm} mm in {duration} ({span}).</translation>
    </message>
    <message>
      <source>{mm} mm fell in {duration} ({span}).</source>
      <translation>In {duration} fielen {mm} mm ({span}).</translation>
    </message>
    <message>
      <source>There is no radar value for this place and period. That does not mean that it was dry.</source>
      <translation>Für diesen Ort und Zeitraum liegt kein Radarwert vor. Das bedeutet nicht, dass es trocken war.</translation>
    </message>
    <message>
      <source>The data is incomplete, so more rain may have fallen.</source>
      <translation>Die Daten sind unvollständig, es kann also mehr Regen gefallen sein.</translation>
    </message>
    <message>
      <source>The period begins or ends during the rain, so the event may have been heavier.</source>
      <translation>Der Zeitraum beginnt oder endet mitten im Regen; das Ereignis kann also stärker gewesen sein.</translation>
    </message>
    <message>
      <source>There are no KOSTRA values for this place or these durations, so the rain is not rated.</source>
      <translation>Für diesen Ort oder diese Dauerstufen liegen keine KOSTRA-Werte vor; der Regen wird daher nicht bewertet.</translation>
    </message>
    <message>
      <source>KOSTRA's tables are at hand only for {durations}; others may rate higher.</source>
      <translation>KOSTRA-Tabellen liegen nur für {durations} vor; andere Dauerstufen können höher ausfallen.</translation>
    </message>
    <message>
      <source>Only the chosen durations are rated: {durations}. Others may rate higher.</source>
      <translation>Bewertet sind nur die gewählten Dauerstufen: {durations}. Andere können höher ausfallen.</translation>
    </message>
    <message>
      <source>DWD has flagged most of this depth as clutter, a false echo, so it may be no rain.</source>
      <translation>Der DWD hat den größten Teil dieser Höhe als Clutter (Störecho) markiert; es ist also möglicherweise kein Regen.</translation>
    </message>
    <message>
      <source>Too little data for a result: {names}.</source>
      <translation>Zu wenig Daten für ein Ergebnis: {names}.</translation>
    </message>
    <message>
      <source>The data has gaps, so more rain may have fallen: {names}.</source>
      <translation>Die Daten haben Lücken; es kann also mehr geregnet haben: {names}.</translation>
    </message>
    <message>
      <source>The wettest cell is a lone echo, probably no rain: {names}.</source>
      <translation>Die regenreichste Zelle ist ein Einzelecho, wahrscheinlich kein Regen: {names}.</translation>
    </message>
    <message>
      <source>Most of the rain is flagged as clutter, and may be none: {names}.</source>
      <translation>Der Regen ist überwiegend als Clutter gekennzeichnet und vielleicht keiner: {names}.</translation>
    </message>
    <message>
      <source>It holds no file of DWD's gauges. Unpack a table of your own first.</source>
      <translation>Das Archiv enthält keine Regenmesserdatei des DWD. Entpacken Sie eine eigene Tabelle zuerst.</translation>
    </message>
    <message>
      <source>{file}: these sheets have other titles than the first with readings, and are not read: {names}.</source>
      <translation>{file}: Diese Tabellenblätter haben andere Spaltentitel als das erste mit Messwerten und werden nicht gelesen: {names}.</translation>
    </message>
    <message>
      <source>{file}: the block from line {line} on is passed over. {reason}</source>
      <translation>{file}: Der Block ab Zeile {line} wird übergangen. {reason}</translation>
    </message>
    <message>
      <source>The gauge “{name}” has other steps here than in {other}. Choose one of them.</source>
      <translation>Der Regenmesser „{name}“ hat hier andere Zeitschritte als in {other}. Wählen Sie eine der beiden Dateien.</translation>
    </message>
    <message>
      <source>Gauge “{name}”: steps with two different depths count as missing: {count}, the first ending {time}.</source>
      <translation>Regenmesser „{name}“: Zeitschritte mit zwei verschiedenen Höhen gelten als fehlend: {count}, der erste endet {time}.</translation>
    </message>
    <message>
      <source>The gauge “{name}” is joined from these files, which all name it: {files}.</source>
      <translation>Der Regenmesser „{name}“ wird aus diesen Dateien zusammengesetzt, die ihn alle nennen: {files}.</translation>
    </message>
    <message>
      <source>The input holds no radar composites.</source>
      <translation>Die Eingabe enthält keine Radarkomposits.</translation>
    </message>
    <message>
      <source>The input also holds forecasts. They are left out, and only the observation is used.</source>
      <translation>Die Eingabe enthält auch Vorhersagen. Sie bleiben unberücksichtigt; verwendet wird nur die Messung.</translation>
    </message>
    <message>
      <source>The product {product} is unknown. Its values are taken for millimetres of rain.</source>
      <translation>Das Produkt {product} ist unbekannt. Seine Werte gelten als Millimeter Niederschlag.</translation>
    </message>
    <message>
      <source>The input has no step in the period. It covers {span}.</source>
      <translation>Die Eingabe enthält keinen Zeitschritt in diesem Zeitraum. Sie umfasst {span}.</translation>
    </message>
    <message>
      <source>The input has only {names}. Change or clear Product and Run, which are among the advanced parameters.</source>
      <translation>Die Eingabe enthält nur {names}. Ändern oder leeren Sie Produkt und Lauf unter „Fortgeschrittene Parameter“.</translation>
    </message>
    <message>
      <source>{name}: none of its steps is used, because any of them may be wrong.</source>
      <translation>{name}: Kein Zeitschritt daraus wird verwendet, weil jeder fehlerhaft sein kann.</translation>
    </message>
    <message>
      <source>Further problems: {count}.</source>
      <translation>Weitere Probleme: {count}.</translation>
    </message>
    <message>
      <source>Only the area that all of the input has is used, which these limit: {names}.</source>
      <translation>Verwendet wird nur das Gebiet, das alle Eingabedaten gemeinsam haben. Es wird begrenzt durch: {names}.</translation>
    </message>
    <message>
      <source>Steps left out: {count}.</source>
      <translation>Ausgelassene Zeitschritte: {count}.</translation>
    </message>
    <message>
      <source>The steps end at minute 45 until {time} and at minute 50 after it. No step covers the five minutes between.</source>
      <translation>Die Zeitschritte enden bis {time} zur Minute 45 und danach zur Minute 50. Die fünf Minuten dazwischen erfasst kein Zeitschritt.</translation>
    </message>
    <message>
      <source>Archives are nested more than {limit} deep.</source>
      <translation>Archive sind mehr als {limit} Ebenen tief verschachtelt.</translation>
    </message>
    <message>
      <source>It holds more than {limit} files that are no composites.</source>
      <translation>Es enthält mehr als {limit} Dateien, die keine Komposits sind.</translation>
    </message>
    <message>
      <source>It holds more than {limit} archives deep inside other archives. Unpack the outer ones first.</source>
      <translation>Es enthält mehr als {limit} Archive tief in anderen Archiven. Entpacken Sie zuerst die äußeren.</translation>
    </message>
    <message>
      <source>The store {name} lies among other data and is passed over.</source>
      <translation>Der Datenspeicher {name} liegt zwischen anderen Daten und wird übergangen.</translation>
    </message>
    <message>
      <source>It is a pipe or a device, and no file.</source>
      <translation>Das ist eine Pipe oder ein Gerät und keine Datei.</translation>
    </message>
    <message>
      <source>Folders are nested more than {limit} deep.</source>
      <translation>Die Ordner sind mehr als {limit} Ebenen tief verschachtelt.</translation>
    </message>
    <message>
      <source>DWD has withdrawn RADKLIM's netCDF files of 2021 and replaced them. Take those in its folder netCDF/supplement, or the binary edition.</source>
      <translation>Der DWD hat die netCDF-Dateien von RADKLIM für 2021 zurückgezogen und ersetzt. Nehmen Sie die aus seinem Ordner netCDF/supplement oder die binäre Ausgabe.</translation>
    </message>
    <message>
      <source>Conflict: the step ending {time} differs between {names}. It counts as absent.</source>
      <translation>Widerspruch: Der Zeitschritt bis {time} unterscheidet sich in {names}. Er gilt als fehlend.</translation>
    </message>
    <message>
      <source>The steps overlap. Only those that end at {time} UTC are used, so that no rain counts twice.</source>
      <translation>Die Zeitschritte überlappen sich. Verwendet werden nur die, die um {time} UTC enden, damit kein Regen doppelt zählt.</translation>
    </message>
    <message>
      <source>Name and header disagree, and the header counts: {names}.</source>
      <translation>Dateiname und Header widersprechen sich; es gilt der Header: {names}.</translation>
    </message>
    <message>
      <source>The input mixes products, grids or runs: {kinds}. Choose one with Run, or narrow the period. The run “best” joins RADKLIM and the RADOLAN after it.</source>
      <translation>Die Eingabe mischt Produkte, Raster oder Läufe: {kinds}. Wählen Sie einen Lauf oder grenzen Sie den Zeitraum ein. Der Lauf „best“ verbindet RADKLIM mit dem anschließenden RADOLAN.</translation>
    </message>
    <message>
      <source>The input mixes products, grids or runs: {kinds}. Choose one with Product and Run, or narrow the period.</source>
      <translation>Die Eingabe mischt Produkte, Raster oder Läufe: {kinds}. Treffen Sie mit Produkt und Lauf eine Auswahl oder grenzen Sie den Zeitraum ein.</translation>
    </message>
    <message>
      <source>{product} is reflectivity in dBZ and cannot be added up as rain.</source>
      <translation>{product} ist Reflektivität in dBZ und lässt sich nicht als Niederschlag summieren.</translation>
    </message>
    <message>
      <source>Steps that occur more than once are compared: {count}.</source>
      <translation>Mehrfach vorhandene Zeitschritte werden verglichen: {count}.</translation>
    </message>
    <message>
      <source>The input is not as its first steps suggested and is read again.</source>
      <translation>Die Eingabe ist anders, als ihre ersten Zeitschritte erwarten ließen, und wird erneut gelesen.</translation>
    </message>
    <message>
      <source>DWD had published up to {time} when this was downloaded. The period ends there.</source>
      <translation>Beim Herunterladen hatte der DWD bis {time} veröffentlicht. Der Zeitraum endet dort.</translation>
    </message>
    <message>
      <source>The input holds several editions or runs, and is read twice.</source>
      <translation>Die Eingabe enthält mehrere Ausgaben oder Läufe und wird zweimal gelesen.</translation>
    </message>
    <message>
      <source>These stores have no area in common. Use one at a time: {names}.</source>
      <translation>Diese Datenspeicher haben kein gemeinsames Gebiet. Verwenden Sie sie einzeln: {names}.</translation>
    </message>
    <message>
      <source>It holds more than one composite. Give the start and the end of one step.</source>
      <translation>Es enthält mehr als ein Komposit. Geben Sie Beginn und Ende eines Zeitschritts an.</translation>
    </message>
    <message>
      <source>It differs from {name}, which holds the same step.</source>
      <translation>Die Datei weicht von {name} ab, die denselben Zeitschritt enthält.</translation>
    </message>
    <message>
      <source>It has changed since it was opened.</source>
      <translation>Der Inhalt hat sich seit dem Öffnen geändert.</translation>
    </message>
    <message>
      <source>With {member} it holds more than {limit} MB that are no composites. All steps after that are left unread.</source>
      <translation>Mit {member} enthält es mehr als {limit} MB, die keine Komposits sind. Alle Zeitschritte danach bleiben ungelesen.</translation>
    </message>
    <message>
      <source>The input has a value that is too large for a store.</source>
      <translation>Die Eingabe enthält einen Wert, der für einen Datenspeicher zu groß ist.</translation>
    </message>
    <message>
      <source>The new input replaces stored steps that differ from it. They end at: {times}.</source>
      <translation>Die neue Eingabe ersetzt gespeicherte Zeitschritte, die von ihr abweichen. Sie enden: {times}.</translation>
    </message>
    <message>
      <source>The new input contradicts itself, so the stored steps are kept. They end at: {times}.</source>
      <translation>Die neue Eingabe widerspricht sich; die gespeicherten Zeitschritte bleiben daher erhalten. Sie enden: {times}.</translation>
    </message>
    <message>
      <source>It was written by a newer version of the plugin. Update the plugin.</source>
      <translation>Mit einer neueren Version der Erweiterung erstellt. Aktualisieren Sie die Erweiterung.</translation>
    </message>
    <message>
      <source>This is no store of this plugin, or its file .zmetadata is lost or damaged. Copy the store again, or make a new one in another folder.</source>
      <translation>Das ist kein Datenspeicher dieser Erweiterung, oder seine Datei .zmetadata fehlt oder ist beschädigt. Kopieren Sie ihn erneut, oder legen Sie in einem anderen Ordner einen neuen an.</translation>
    </message>
    <message>
      <source>Files of the store are missing, old or damaged, as after an incomplete copy. Values in {span} are lost. Store that input again to repair it.</source>
      <translation>Dateien des Datenspeichers fehlen, sind veraltet oder beschädigt, wie nach einer unvollständigen Kopie. Werte in {span} sind verloren. Speichern Sie diese Eingabe erneut, um ihn zu reparieren.</translation>
    </message>
    <message>
      <source>The store's file .zmetadata is damaged or does not fit its other files, as after an incomplete copy. Steps may be lacking. Store the input again to repair it.</source>
      <translation>Die Datei .zmetadata des Datenspeichers ist beschädigt oder passt nicht zu den übrigen Dateien, wie nach einer unvollständigen Kopie. Zeitschritte können fehlen. Speichern Sie die Eingabe erneut, um ihn zu reparieren.</translation>
    </message>
    <message>
      <source>Steps were damaged or in conflict when they were stored.</source>
      <translation>Einige Zeitschritte waren beim Ablegen beschädigt oder widersprüchlich.</translation>
    </message>
    <message>
      <source>The store's folder {name} is lost or damaged. Copy the store again, or store that input again.</source>
      <translation>Der Ordner {name} des Datenspeichers fehlt oder ist beschädigt. Kopieren Sie den Datenspeicher erneut oder speichern Sie diese Eingabe noch einmal.</translation>
    </message>
    <message>
      <source>The store has missing, old or damaged files: {names}. Input for {span} repairs them.</source>
      <translation>Im Datenspeicher fehlen Dateien, oder sie sind veraltet oder beschädigt: {names}. Eine Eingabe für {span} repariert sie.</translation>
    </message>
    <message>
      <source>It exists and is no store. Choose a new or empty folder.</source>
      <translation>Dieser Pfad existiert bereits und ist kein Datenspeicher. Wählen Sie einen neuen oder leeren Ordner.</translation>
    </message>
    <message>
      <source>The store's folder {name} is lost or damaged. Its input must be stored again.</source>
      <translation>Der Ordner {name} des Datenspeichers fehlt oder ist beschädigt. Seine Eingabe muss erneut gespeichert werden.</translation>
    </message>
    <message>
      <source>The store holds {product}, {span}, on {rows} x {columns} cells.</source>
      <translation>Der Datenspeicher enthält {product}, {span}, auf {rows} x {columns} Zellen.</translation>
    </message>
    <message>
      <source>Questions take the newest RADKLIM run, and RADOLAN only where that lacks.</source>
      <translation>Auswertungen nehmen den neuesten RADKLIM-Lauf und RADOLAN nur dort, wo dieser fehlt.</translation>
    </message>
    <message>
      <source>The grid {grid} does not reach the store's area.</source>
      <translation>Das Raster {grid} reicht nicht bis zum Gebiet des Datenspeichers.</translation>
    </message>
    <message>
      <source>The store covers another area. Leave the extent empty to extend it.</source>
      <translation>Der Datenspeicher umfasst ein anderes Gebiet. Lassen Sie die Ausdehnung leer, um ihn zu erweitern.</translation>
    </message>
    <message>
      <source>Steps that overlap those of the store are left out: {count}.</source>
      <translation>Zeitschritte, die sich mit denen des Datenspeichers überlappen, werden ausgelassen: {count}.</translation>
    </message>
    <message>
      <source>The store {name} is up to date. Load it to ask about it.</source>
      <translation>Der Datenspeicher {name} ist aktuell. Laden Sie ihn, um ihn auszuwerten.</translation>
    </message>
    <message>
      <source>Load as radar rainfall</source>
      <translation>Als Radarniederschlag laden</translation>
    </message>
    <message>
      <source>{name} is loaded raw: its numbers are no millimetres.</source>
      <translation>{name} ist roh geladen: Die Zahlen sind keine Millimeter.</translation>
    </message>
    <message>
      <source>This tool needs a file, and the layer is only in memory. Make it permanent, then run again.</source>
      <translation>Dieses Werkzeug braucht eine Datei, der Layer liegt aber nur im Arbeitsspeicher. Speichern Sie ihn dauerhaft, und starten Sie es dann erneut.</translation>
    </message>
    <message>
      <source>Make permanent…</source>
      <translation>Dauerhaft speichern…</translation>
    </message>
    <message>
      <source>The site's coordinates, such as 52.52, 13.40</source>
      <translation>Koordinaten des Standorts, z. B. 52.52, 13.40</translation>
    </message>
    <message>
      <source>Copy the table</source>
      <translation>Tabelle kopieren</translation>
    </message>
    <message>
      <source>Model storm</source>
      <translation>Modellregen</translation>
    </message>
    <message>
      <source>There is no map to click on. Type the site's coordinates above and press Enter, or load a map.</source>
      <translation>Es gibt keine Karte zum Anklicken. Geben Sie oben die Koordinaten des Standorts ein und drücken Sie die Eingabetaste, oder laden Sie eine Karte.</translation>
    </message>
    <message>
      <source>KOSTRA's tables are fetched once, and then kept in your QGIS profile.</source>
      <translation>Die KOSTRA-Tabellen werden einmal heruntergeladen und bleiben dann in Ihrem QGIS-Profil.</translation>
    </message>
    <message>
      <source>Reading KOSTRA…</source>
      <translation>KOSTRA wird gelesen…</translation>
    </message>
    <message>
      <source>Open or download radar rainfall…</source>
      <translation>Radarniederschlag öffnen oder herunterladen…</translation>
    </message>
    <message>
      <source>Click for the rain</source>
      <translation>Regen per Klick abfragen</translation>
    </message>
    <message>
      <source>Download last night's storm…</source>
      <translation>Unwetter der letzten Nacht herunterladen…</translation>
    </message>
    <message>
      <source>Click for the design rain</source>
      <translation>Bemessungsregen per Klick</translation>
    </message>
    <message>
      <source>Radar sites…</source>
      <translation>Radarstandorte…</translation>
    </message>
    <message>
      <source>Longitude and latitude of the cells</source>
      <translation>Länge und Breite der Zellen</translation>
    </message>
    <message>
      <source>Open a synthetic sample</source>
      <translation>Synthetisches Beispiel öffnen</translation>
    </message>
    <message>
      <source>Help</source>
      <translation>Hilfe</translation>
    </message>
    <message>
      <source>Rain at a place</source>
      <translation>Regen an einem Ort</translation>
    </message>
    <message>
      <source>Report…</source>
      <translation>Bericht…</translation>
    </message>
    <message>
      <source>Find events…</source>
      <translation>Ereignisse suchen…</translation>
    </message>
    <message>
      <source>Show the whole period. Zoom with the wheel or by dragging.</source>
      <translation>Ganzen Zeitraum zeigen. Zoomen mit dem Mausrad oder durch Aufziehen.</translation>
    </message>
    <message>
      <source>Draw a gauge over the plot…</source>
      <translation>Regenmesser ins Diagramm zeichnen…</translation>
    </message>
    <message>
      <source>Copy the values on show</source>
      <translation>Angezeigte Werte kopieren</translation>
    </message>
    <message>
      <source>Save what is on show as CSV or PNG…</source>
      <translation>Anzeige als CSV oder PNG speichern…</translation>
    </message>
    <message>
      <source>Cancel</source>
      <translation>Abbrechen</translation>
    </message>
    <message>
      <source>Click on the map to see the rain at that place.</source>
      <translation>Klicken Sie in die Karte, um den Regen an diesem Ort zu sehen.</translation>
    </message>
    <message>
      <source>Reading radar data</source>
      <translation>Radardaten werden gelesen</translation>
    </message>
    <message>
      <source>Sum {mm} mm</source>
      <translation>Summe {mm} mm</translation>
    </message>
    <message>
      <source>peak {value} ({span})</source>
      <translation>Spitze {value} ({span})</translation>
    </message>
    <message>
      <source>missing steps: {count} of {all}</source>
      <translation>fehlende Zeitschritte: {count} von {all}</translation>
    </message>
    <message>
      <source>not all is read</source>
      <translation>noch nicht alles gelesen</translation>
    </message>
    <message>
      <source>Click an event to see its rain.</source>
      <translation>Klicken Sie auf ein Ereignis, um seinen Regen zu sehen.</translation>
    </message>
    <message>
      <source>No event reaches the thresholds.</source>
      <translation>Kein Ereignis erreicht die Schwellenwerte.</translation>
    </message>
    <message>
      <source>Gauge “{name}”, {km} km away</source>
      <translation>Regenmesser „{name}“, {km} km entfernt</translation>
    </message>
    <message>
      <source>the end of that day</source>
      <translation>das Ende dieses Tages</translation>
    </message>
    <message>
      <source>Look up the files</source>
      <translation>Dateien ermitteln</translation>
    </message>
    <message>
      <source>Server</source>
      <translation>Server</translation>
    </message>
    <message>
      <source>Enter a start to see how much there is to download.</source>
      <translation>Geben Sie einen Beginn ein, um den Umfang des Downloads zu sehen.</translation>
    </message>
    <message>
      <source>Files that are already there: {count}.</source>
      <translation>Bereits vorhandene Dateien: {count}.</translation>
    </message>
    <message>
      <source>Asking the server…</source>
      <translation>Server wird abgefragt…</translation>
    </message>
    <message>
      <source>Choose a folder for the download.</source>
      <translation>Wählen Sie einen Ordner für den Download.</translation>
    </message>
    <message>
      <source>Peak, mm</source>
      <translation>Spitze, mm</translation>
    </message>
    <message>
      <source>Years</source>
      <translation>Jahre</translation>
    </message>
    <message>
      <source>Composites or archives</source>
      <translation>Komposits oder Archive</translation>
    </message>
    <message>
      <source>Folder or store</source>
      <translation>Ordner oder Datenspeicher</translation>
    </message>
    <message>
      <source>2021-07-14 or 2021-07-14 06:00</source>
      <translation>14.07.2021 oder 14.07.2021 06:00</translation>
    </message>
    <message>
      <source>Choose a day</source>
      <translation>Tag wählen</translation>
    </message>
    <message>
      <source>synthetic</source>
      <translation>synthetisch</translation>
    </message>
    <message>
      <source>Add folder…</source>
      <translation>Ordner hinzufügen…</translation>
    </message>
    <message>
      <source>Add files…</source>
      <translation>Dateien hinzufügen…</translation>
    </message>
    <message>
      <source>Choose a loaded layer</source>
      <translation>Geladenen Layer wählen</translation>
    </message>
    <message>
      <source>Files</source>
      <translation>Dateien</translation>
    </message>
    <message>
      <source>As one layer through time</source>
      <translation>Als ein Layer mit Zeitverlauf</translation>
    </message>
    <message>
      <source>Check all steps</source>
      <translation>Alle Zeitschritte prüfen</translation>
    </message>
    <message>
      <source>Remove</source>
      <translation>Entfernen</translation>
    </message>
    <message>
      <source>Archive</source>
      <translation>Archiv</translation>
    </message>
    <message>
      <source>Add or drop composites, archives as DWD ships them, folders or stores.</source>
      <translation>Fügen Sie Komposits, Archive des DWD, Ordner oder Datenspeicher hinzu oder ziehen Sie sie hierher.</translation>
    </message>
    <message>
      <source>RADKLIM {product}, then RADOLAN</source>
      <translation>RADKLIM {product}, danach RADOLAN</translation>
    </message>
    <message>
      <source>{product}, {span}. Steps of {step}: {count}, of which absent: {absent}, not yet read: {unread}.</source>
      <translation>{product}, {span}. Zeitschritte zu {step}: {count}, davon fehlend: {absent}, noch nicht gelesen: {unread}.</translation>
    </message>
    <message>
      <source>Still scanning…</source>
      <translation>Suche läuft noch…</translation>
    </message>
    <message>
      <source>mm since the start</source>
      <translation>mm seit Beginn</translation>
    </message>
    <message>
      <source>Precipitation</source>
      <translation>Niederschlag</translation>
    </message>
    <message>
      <source>Precipitation (mm in {step})</source>
      <translation>Niederschlag (mm in {step})</translation>
    </message>
    <message>
      <source>Bring in</source>
      <translation>Einlesen</translation>
    </message>
    <message>
      <source>Place it by a click on the map</source>
      <translation>Per Klick in die Karte verorten</translation>
    </message>
    <message>
      <source>Choose a logger's table, or DWD's gauge files.</source>
      <translation>Wählen Sie die Tabelle eines Loggers oder Stationsdateien des DWD.</translation>
    </message>
    <message>
      <source>Download DWD's gauges…</source>
      <translation>Vom DWD herunterladen…</translation>
    </message>
    <message>
      <source>With data</source>
      <translation>Mit Daten</translation>
    </message>
    <message>
      <source>Reading…</source>
      <translation>Wird gelesen…</translation>
    </message>
    <message>
      <source>none yet</source>
      <translation>noch keiner</translation>
    </message>
    <message>
      <source>{text} (from the table)</source>
      <translation>{text} (laut Tabelle)</translation>
    </message>
    <message>
      <source>Show this rain</source>
      <translation>Diesen Regen zeigen</translation>
    </message>
    <message>
      <source>Choose the data's new folder…</source>
      <translation>Neuen Ordner der Daten wählen…</translation>
    </message>
    <message>
      <source>Take this step out as a layer</source>
      <translation>Diesen Zeitschritt als eigenen Layer laden</translation>
    </message>
    <message>
      <source>Running total since the start</source>
      <translation>Laufende Summe seit Beginn</translation>
    </message>
    <message>
      <source>Print map</source>
      <translation>Druckkarte</translation>
    </message>
    <message>
      <source>Keep this style for new layers of this kind</source>
      <translation>Diesen Stil für neue Layer dieser Art behalten</translation>
    </message>
    <message>
      <source>Back to the built-in style for new layers</source>
      <translation>Zurück zum eingebauten Stil für neue Layer</translation>
    </message>
    <message>
      <source>New layers of this kind get this style. The same menu leads back.</source>
      <translation>Neue Layer dieser Art erhalten diesen Stil. Dasselbe Menü führt zurück.</translation>
    </message>
    <message>
      <source>There is no data for the step on show.</source>
      <translation>Für den angezeigten Zeitschritt gibt es keine Daten.</translation>
    </message>
    <message>
      <source>Make permanent</source>
      <translation>Dauerhaft speichern</translation>
    </message>
    <message>
      <source>The group is saved. {file} loads all of it, also without this plugin.</source>
      <translation>Die Gruppe ist gespeichert. {file} lädt sie vollständig, auch ohne diese Erweiterung.</translation>
    </message>
    <message>
      <source>In memory, and rebuilt when the project opens. Click to make it a file for GDAL, GRASS and other tools.</source>
      <translation>Liegt im Arbeitsspeicher und wird beim Öffnen des Projekts neu erzeugt. Klicken Sie, um daraus eine Datei für GDAL, GRASS und andere Werkzeuge zu machen.</translation>
    </message>
    <message>
      <source>The Temporal Controller is outside this layer's span, so it shows no rain. Click to go there.</source>
      <translation>Die Zeitsteuerung steht außerhalb des Zeitraums dieses Layers; er zeigt daher keinen Regen. Ein Klick führt dorthin.</translation>
    </message>
    <message>
      <source>Making the synthetic sample</source>
      <translation>Synthetisches Beispiel wird erzeugt</translation>
    </message>
    <message>
      <source>Radar data is no longer in its place, so its layers show gaps: {paths}.</source>
      <translation>Radardaten liegen nicht mehr an ihrem Ort; ihre Layer zeigen daher Lücken: {paths}.</translation>
    </message>
    <message>
      <source>Go to “{field}”</source>
      <translation>Zu „{field}“</translation>
    </message>
    <message>
      <source>&amp;Files</source>
      <translation>&amp;Dateien</translation>
    </message>
    <message>
      <source>&amp;Download from DWD</source>
      <translation>&amp;Vom DWD herunterladen</translation>
    </message>
    <message>
      <source>&amp;Load</source>
      <translation>&amp;Laden</translation>
    </message>
    <message>
      <source>&amp;Analyse</source>
      <translation>&amp;Auswerten</translation>
    </message>
    <message>
      <source>Display</source>
      <translation>Darstellung</translation>
    </message>
    <message>
      <source>Range rings</source>
      <translation>Reichweitenkreise</translation>
    </message>
    <message>
      <source>Colours</source>
      <translation>Farben</translation>
    </message>
    <message>
      <source>Download and &amp;load</source>
      <translation>Herunter&amp;laden und anzeigen</translation>
    </message>
    <message>
      <source>Radar rainfall (RADKLIM, RADOLAN)</source>
      <translation>Radarniederschlag (RADKLIM, RADOLAN)</translation>
    </message>
    <message>
      <source>Hyetograph</source>
      <translation>Niederschlagsganglinie</translation>
    </message>
    <message>
      <source>That is too much for the clipboard. Zoom in, or save a CSV file.</source>
      <translation>Das ist zu viel für die Zwischenablage. Zoomen Sie hinein oder speichern Sie eine CSV-Datei.</translation>
    </message>
    <message>
      <source>rain</source>
      <translation>Niederschlag</translation>
    </message>
    <message>
      <source>Save</source>
      <translation>Speichern</translation>
    </message>
    <message>
      <source>The picture cannot be written.</source>
      <translation>Das Bild kann nicht geschrieben werden.</translation>
    </message>
    <message>
      <source>Saved: {file}</source>
      <translation>Gespeichert: {file}</translation>
    </message>
    <message>
      <source>More tools</source>
      <translation>Weitere Werkzeuge</translation>
    </message>
    <message>
      <source>Switch on the core plugin “Processing” first.</source>
      <translation>Aktivieren Sie zuerst die Kernerweiterung „Processing“.</translation>
    </message>
    <message>
      <source>To say how rare this rain was, the plugin needs DWD's design depths, KOSTRA.</source>
      <translation>Um die Seltenheit dieses Regens anzugeben, braucht die Erweiterung die Bemessungsniederschläge des DWD (KOSTRA).</translation>
    </message>
    <message>
      <source>Downloading KOSTRA…</source>
      <translation>KOSTRA wird heruntergeladen…</translation>
    </message>
    <message>
      <source>Mean over the area</source>
      <translation>Gebietsmittel</translation>
    </message>
    <message>
      <source>That is for the whole event, {span}.</source>
      <translation>Das gilt für das ganze Ereignis, {span}.</translation>
    </message>
    <message>
      <source>Town</source>
      <translation>Gemeinde</translation>
    </message>
    <message>
      <source>Districts</source>
      <translation>Ortsteile</translation>
    </message>
    <message>
      <source>Addresses</source>
      <translation>Adressen</translation>
    </message>
    <message>
      <source>{name} (synthetic)</source>
      <translation>{name} (synthetisch)</translation>
    </message>
    <message>
      <source>This rain never fell, and this town does not exist.</source>
      <translation>Dieser Regen ist nie gefallen, und diese Gemeinde gibt es nicht.</translation>
    </message>
    <message>
      <source>Show the sample's folder</source>
      <translation>Ordner des Beispiels anzeigen</translation>
    </message>
    <message>
      <source>any day</source>
      <translation>beliebiger Tag</translation>
    </message>
    <message>
      <source>Without a day, the sites follow the Temporal Controller.</source>
      <translation>Ohne Tag folgen die Standorte der Zeitsteuerung.</translation>
    </message>
    <message>
      <source>absent or damaged</source>
      <translation>fehlend oder beschädigt</translation>
    </message>
    <message>
      <source>Radar rainfall</source>
      <translation>Radarniederschlag</translation>
    </message>
    <message>
      <source>The list of files is cut off.</source>
      <translation>Die Dateiliste bricht ab.</translation>
    </message>
    <message>
      <source>The answer is no list of files. A proxy or a login page may be in the way.</source>
      <translation>Die Antwort ist keine Dateiliste. Möglicherweise ist ein Proxy oder eine Anmeldeseite dazwischengeschaltet.</translation>
    </message>
    <message>
      <source>The server cannot continue the transfer.</source>
      <translation>Der Server kann die Übertragung nicht fortsetzen.</translation>
    </message>
    <message>
      <source>The server sent a web page instead of data. A proxy or a login page may be in the way.</source>
      <translation>Der Server hat eine Webseite statt Daten gesendet. Möglicherweise ist ein Proxy oder eine Anmeldeseite dazwischengeschaltet.</translation>
    </message>
    <message>
      <source>{found} bytes arrived, but the server lists {stated}.</source>
      <translation>Es kamen {found} Bytes an, der Server nennt aber {stated}.</translation>
    </message>
    <message>
      <source>The server's file is damaged, and will be fetched again next time. {reason}</source>
      <translation>Die Datei auf dem Server ist beschädigt und wird beim nächsten Mal erneut geladen. {reason}</translation>
    </message>
    <message>
      <source>The disk is too full: {needed} MB are needed and {free} MB are free.</source>
      <translation>Der Datenträger ist zu voll: Benötigt werden {needed} MB, frei sind {free} MB.</translation>
    </message>
    <message>
      <source>its geometry is invalid; the tool “Fix geometries” mends that</source>
      <translation>Die Geometrie ist ungültig; das Werkzeug „Geometrien reparieren“ behebt das</translation>
    </message>
    <message>
      <source>it has no geometry</source>
      <translation>Das Objekt hat keine Geometrie</translation>
    </message>
    <message>
      <source>it is neither a point nor a polygon</source>
      <translation>Das Objekt ist weder Punkt noch Polygon</translation>
    </message>
    <message>
      <source>it lies or reaches far outside the grid</source>
      <translation>Das Objekt liegt oder reicht weit außerhalb des Rasters</translation>
    </message>
    <message>
      <source>An area must be polygons.</source>
      <translation>Ein Gebiet muss aus Polygonen bestehen.</translation>
    </message>
    <message>
      <source>A feature without an id is called “{unique}”.</source>
      <translation>Ein Objekt ohne Kennung heißt „{unique}“.</translation>
    </message>
    <message>
      <source>The id “{name}” occurs more than once; one becomes “{unique}”.</source>
      <translation>Die Kennung „{name}“ kommt mehrfach vor; eine wird zu „{unique}“.</translation>
    </message>
    <message>
      <source>There is no usable point or polygon.</source>
      <translation>Es gibt keinen verwendbaren Punkt und kein verwendbares Polygon.</translation>
    </message>
    <message>
      <source>DWD has no gauge with data for this period within 20 km.</source>
      <translation>Der DWD hat im Umkreis von 20 km keinen Regenmesser mit Daten für diesen Zeitraum.</translation>
    </message>
    <message>
      <source>The table's style and citation cannot be saved in it. The disk may be full.</source>
      <translation>Stil und Quellenangabe der Tabelle lassen sich nicht in der Datei speichern. Vielleicht ist der Datenträger voll.</translation>
    </message>
    <message>
      <source>The connection failed: {reason}. Check the network and QGIS's proxy settings.</source>
      <translation>Die Verbindung ist fehlgeschlagen: {reason}. Prüfen Sie das Netzwerk und die Proxy-Einstellungen von QGIS.</translation>
    </message>
    <message>
      <source>The server does not have this file (404).</source>
      <translation>Der Server hat diese Datei nicht (404).</translation>
    </message>
    <message>
      <source>The server answers with the error {status}.</source>
      <translation>Der Server antwortet mit dem Fehler {status}.</translation>
    </message>
    <message>
      <source>The server is busy. Try again in {minutes} min.</source>
      <translation>Der Server ist ausgelastet. Versuchen Sie es in {minutes} min erneut.</translation>
    </message>
    <message>
      <source>Stored: {done} of {all} MB. Time left: about {time}.</source>
      <translation>Gespeichert: {done} von {all} MB. Restzeit: etwa {time}.</translation>
    </message>
    <message>
      <source>Left out: {names}. With the run “best”, a store holds RADKLIM and the RADOLAN after it.</source>
      <translation>Ausgelassen: {names}. Mit dem Lauf „best“ enthält ein Datenspeicher RADKLIM und das anschließende RADOLAN.</translation>
    </message>
    <message>
      <source>To be fetched: {size} MB.</source>
      <translation>Herunterzuladen: {size} MB.</translation>
    </message>
    <message>
      <source>Unexpected error: {error}. The log has the details.</source>
      <translation>Unerwarteter Fehler: {error}. Einzelheiten stehen im Protokoll.</translation>
    </message>
    <message>
      <source>The coordinates have no CRS. Assign one, or add it like this: [EPSG:25832].</source>
      <translation>Die Koordinaten haben kein KBS. Weisen Sie eines zu oder hängen Sie es so an: [EPSG:25832].</translation>
    </message>
    <message>
      <source>QGIS cannot transform from this CRS to WGS 84.</source>
      <translation>QGIS kann aus diesem KBS nicht nach WGS 84 transformieren.</translation>
    </message>
    <message>
      <source>A workbook holds at most {limit} rows. Choose GeoPackage or CSV, or a shorter period.</source>
      <translation>Eine Arbeitsmappe fasst höchstens {limit} Zeilen. Wählen Sie GeoPackage oder CSV oder einen kürzeren Zeitraum.</translation>
    </message>
    <message>
      <source>The target CRS does not suit the area of the input.</source>
      <translation>Das Ziel-KBS passt nicht zum Gebiet der Eingabedaten.</translation>
    </message>
    <message>
      <source>The result would have more than {limit} million pixels. Choose larger pixels or a smaller area.</source>
      <translation>Das Ergebnis hätte mehr als {limit} Millionen Pixel. Wählen Sie größere Pixel oder ein kleineres Gebiet.</translation>
    </message>
    <message>
      <source>No data: the Temporal Controller is outside this layer's span, {span}</source>
      <translation>Keine Daten: Die Zeitsteuerung steht außerhalb des Zeitraums dieses Layers, {span}</translation>
    </message>
    <message>
      <source>step without data</source>
      <translation>Zeitschritt ohne Daten</translation>
    </message>
    <message>
      <source>edge of the data</source>
      <translation>Rand des Datengebiets</translation>
    </message>
    <message>
      <source>The interval on show, for a source and a time zone.</source>
      <translation>Das angezeigte Intervall für eine Quelle und eine Zeitzone.</translation>
    </message>
    <message>
      <source>Whether the step on show has any values.</source>
      <translation>Ob der angezeigte Zeitschritt Werte enthält.</translation>
    </message>
    <message>
      <source>Whether a radar contributed to the step on show or was absent.</source>
      <translation>Ob ein Radar zum angezeigten Zeitschritt beigetragen hat oder fehlte.</translation>
    </message>
    <message>
      <source>The caption of a single file or of a result.</source>
      <translation>Die Beschriftung einer einzelnen Datei oder eines Ergebnisses.</translation>
    </message>
    <message>
      <source>Whether a result has an interval for the time on show.</source>
      <translation>Ob ein Ergebnis ein Intervall für die gezeigte Zeit hat.</translation>
    </message>
    <message>
      <source>How many captions lie below this one in the map.</source>
      <translation>Wie viele Beschriftungen in der Karte unter dieser liegen.</translation>
    </message>
    <message>
      <source>A geometry in WGS 84, from a CRS given as WKT.</source>
      <translation>Eine Geometrie in WGS 84, aus einem als WKT angegebenen KBS.</translation>
    </message>
    <message>
      <source>Header: {text}</source>
      <translation>Header: {text}</translation>
    </message>
    <message>
      <source>Cells at the format's ceiling (at least this much, or an artefact): {count}.</source>
      <translation>Zellen an der Obergrenze des Formats (mindestens so viel oder ein Artefakt): {count}.</translation>
    </message>
    <message>
      <source>Foreign or unknown radars: {codes}.</source>
      <translation>Ausländische oder unbekannte Radare: {codes}.</translation>
    </message>
    <message>
      <source>Step: {step}</source>
      <translation>Zeitschritt: {step}</translation>
    </message>
    <message>
      <source>DWD's radar sites</source>
      <translation>Radarstandorte des DWD</translation>
    </message>
    <message>
      <source>Cell centres {grid}</source>
      <translation>Zellmittelpunkte {grid}</translation>
    </message>
    <message>
      <source>Reflectivity (dBZ)</source>
      <translation>Reflektivität (dBZ)</translation>
    </message>
    <message>
      <source>Forecast precipitation</source>
      <translation>Vorhergesagter Niederschlag</translation>
    </message>
    <message>
      <source>Forecast precipitation (mm in {step})</source>
      <translation>Vorhergesagter Niederschlag (mm in {step})</translation>
    </message>
    <message>
      <source>Caption</source>
      <translation>Beschriftung</translation>
    </message>
    <message>
      <source>Time and absent steps</source>
      <translation>Zeit und fehlende Zeitschritte</translation>
    </message>
    <message>
      <source>Radar range ({km} km)</source>
      <translation>Radarreichweite ({km} km)</translation>
    </message>
    <message>
      <source>Longitude and latitude (degrees)</source>
      <translation>Länge und Breite (Grad)</translation>
    </message>
    <message>
      <source>Longitude</source>
      <translation>Geografische Länge</translation>
    </message>
    <message>
      <source>The rain on show, “{name}”, is a file without its radar data. Untick it, and tick or load that data.</source>
      <translation>Der gezeigte Regen „{name}“ ist eine Datei ohne ihre Radardaten. Blenden Sie ihn aus und blenden Sie die Radardaten ein oder laden Sie sie.</translation>
    </message>
    <message>
      <source>No rain is on show. Tick one in the Layers panel.</source>
      <translation>Es wird kein Regen gezeigt. Blenden Sie im Layerfenster einen ein.</translation>
    </message>
    <message>
      <source>Load radar rainfall first.</source>
      <translation>Laden Sie zuerst Radarniederschlag.</translation>
    </message>
    <message>
      <source>No data: this step is absent</source>
      <translation>Keine Daten: Dieser Zeitschritt fehlt</translation>
    </message>
    <message>
      <source>No data: this step is damaged</source>
      <translation>Keine Daten: Dieser Zeitschritt ist beschädigt</translation>
    </message>
    <message>
      <source>No data: the files for this step contradict each other</source>
      <translation>Keine Daten: Die Dateien für diesen Zeitschritt widersprechen sich</translation>
    </message>
    <message>
      <source>No data: this step has no values</source>
      <translation>Keine Daten: Dieser Zeitschritt enthält keine Werte</translation>
    </message>
    <message>
      <source>It no longer holds the step that ends {time}. {reasons}</source>
      <translation>Der Zeitschritt bis {time} ist darin nicht mehr enthalten. {reasons}</translation>
    </message>
    <message>
      <source>The layer reads it anew.</source>
      <translation>Der Layer liest ihn neu ein.</translation>
    </message>
    <message>
      <source>Adding up the frame</source>
      <translation>Zeitfenster wird summiert</translation>
    </message>
    <message>
      <source>{name} now covers another area than the layer. Load it again.</source>
      <translation>{name} deckt jetzt ein anderes Gebiet ab als der Layer. Laden Sie die Daten erneut.</translation>
    </message>
    <message>
      <source>No data: the files of this layer cannot be read</source>
      <translation>Keine Daten: Die Dateien dieses Layers sind nicht lesbar</translation>
    </message>
    <message>
      <source>Not drawn: a frame is added up only if it is at most a month long</source>
      <translation>Nicht gezeichnet: Ein Zeitfenster wird nur bis zur Länge eines Monats summiert</translation>
    </message>
    <message>
      <source>Not drawn: adding up this frame was cancelled</source>
      <translation>Nicht gezeichnet: Das Summieren dieses Zeitfensters wurde abgebrochen</translation>
    </message>
    <message>
      <source>No result: too few of the frame's steps have data</source>
      <translation>Kein Ergebnis: Zu wenige Zeitschritte des Zeitfensters haben Daten</translation>
    </message>
    <message>
      <source>striped: incomplete, a lower bound</source>
      <translation>gestreift: unvollständig, Mindestwert</translation>
    </message>
    <message>
      <source>A layer cannot be restored. {reason}</source>
      <translation>Ein Layer kann nicht wiederhergestellt werden. {reason}</translation>
    </message>
    <message>
      <source>The layer's source in the project is damaged.</source>
      <translation>Die Datenquelle des Layers im Projekt ist beschädigt.</translation>
    </message>
    <message>
      <source>Sum in mm</source>
      <translation>Summe in mm</translation>
    </message>
    <message>
      <source>Largest sums in mm</source>
      <translation>Größte Summen in mm</translation>
    </message>
    <message>
      <source>Maximum in {duration}</source>
      <translation>Maximum in {duration}</translation>
    </message>
    <message>
      <source>End of the maximum</source>
      <translation>Ende des Maximums</translation>
    </message>
    <message>
      <source>{file} has been changed or belongs to another file, and is kept. It may name another period; delete it to get a new one.</source>
      <translation>{file} wurde geändert oder gehört zu einer anderen Datei und bleibt erhalten. Darin kann ein anderer Zeitraum stehen; löschen Sie die Datei, um eine neue zu erhalten.</translation>
    </message>
    <message>
      <source>{count} pixels are lower bounds; {file} marks them</source>
      <translation>{count} Pixel sind Mindestwerte; {file} markiert sie</translation>
    </message>
    <message>
      <source>{count} pixels have gaps in their data; {file} marks them</source>
      <translation>{count} Pixel haben Datenlücken; {file} markiert sie</translation>
    </message>
    <message>
      <source>the first interval, or that of the Temporal Controller</source>
      <translation>das erste Intervall oder das der Zeitsteuerung</translation>
    </message>
    <message>
      <source>no result</source>
      <translation>kein Ergebnis</translation>
    </message>
    <message>
      <source>DWD's colours</source>
      <translation>Farben des DWD</translation>
    </message>
    <message>
      <source>Safe for colour-blind readers</source>
      <translation>Geeignet bei Farbsehschwäche</translation>
    </message>
    <message>
      <source>dry (0 mm)</source>
      <translation>trocken (0 mm)</translation>
    </message>
    <message>
      <source>too little data: no result</source>
      <translation>zu wenige Daten: kein Ergebnis</translation>
    </message>
    <message>
      <source>complete</source>
      <translation>vollständig</translation>
    </message>
    <message>
      <source>years</source>
      <translation>Jahre</translation>
    </message>
    <message>
      <source>below one year</source>
      <translation>unter einem Jahr</translation>
    </message>
    <message>
      <source>contributed</source>
      <translation>beteiligt</translation>
    </message>
    <message>
      <source>in operation, but absent</source>
      <translation>in Betrieb, aber nicht beteiligt</translation>
    </message>
    <message>
      <source>Range (km)</source>
      <translation>Reichweite (km)</translation>
    </message>
    <message>
      <source>no normal</source>
      <translation>kein langjähriges Mittel</translation>
    </message>
    <message>
      <source>with gaps in the data</source>
      <translation>mit Datenlücken</translation>
    </message>
    <message>
      <source>(gaps)</source>
      <translation>(Lücken)</translation>
    </message>
    <message>
      <source>design storm exceeded</source>
      <translation>Bemessungsregen überschritten</translation>
    </message>
    <message>
      <source>not exceeded</source>
      <translation>nicht überschritten</translation>
    </message>
    <message>
      <source>without a design storm</source>
      <translation>ohne Bemessungsregen</translation>
    </message>
    <message>
      <source>radar below half the gauge</source>
      <translation>Radar unter der Hälfte des Regenmessers</translation>
    </message>
    <message>
      <source>radar 50 to 80 %</source>
      <translation>Radar 50 bis 80 %</translation>
    </message>
    <message>
      <source>radar 80 to 125 %</source>
      <translation>Radar 80 bis 125 %</translation>
    </message>
    <message>
      <source>radar 125 to 200 %</source>
      <translation>Radar 125 bis 200 %</translation>
    </message>
    <message>
      <source>radar twice the gauge or more</source>
      <translation>Radar mindestens doppelt so hoch</translation>
    </message>
    <message>
      <source>gauge dry</source>
      <translation>Regenmesser trocken</translation>
    </message>
    <message>
      <source>no shared interval</source>
      <translation>kein gemeinsames Intervall</translation>
    </message>
    <message>
      <source>Sum, mm</source>
      <translation>Summe, mm</translation>
    </message>
    <message>
      <source>KOSTRA's tolerance for T = {years} a</source>
      <translation>KOSTRA-Toleranzbereich für T = {years} a</translation>
    </message>
    <message>
      <source>● this event   ○ lower bound</source>
      <translation>● dieses Ereignis   ○ Mindestwert</translation>
    </message>
    <message>
      <source>● own estimate, with its range of 95 %</source>
      <translation>● eigene Schätzung mit 95-%-Spanne</translation>
    </message>
    <message>
      <source>The site in the tables' area, and on their grid of 5 km (EPSG:3035)</source>
      <translation>Der Standort im Gebiet der Tabellen und in ihrem 5-km-Raster (EPSG:3035)</translation>
    </message>
    <message>
      <source>hN: depth in mm. rN: yield in l/(s·ha). ±%: tolerance from the first to the last return period; it is not added. T: return period in years. r(D,T): the yield of D minutes.</source>
      <translation>hN: Niederschlagshöhe in mm. rN: Regenspende in l/(s·ha). ±%: Toleranz von der ersten bis zur letzten Wiederkehrzeit; sie ist nicht aufgeschlagen. T: Wiederkehrzeit in Jahren. r(D,T): Regenspende der Dauer D in Minuten.</translation>
    </message>
    <message>
      <source>* interpolated.</source>
      <translation>* interpoliert.</translation>
    </message>
    <message>
      <source>Other layers</source>
      <translation>Weitere Layer</translation>
    </message>
    <message>
      <source>the worst place</source>
      <translation>Ort des Höchstwerts</translation>
    </message>
    <message>
      <source>cell that cannot be judged</source>
      <translation>nicht beurteilbare Zelle</translation>
    </message>
    <message>
      <source>lone echo: probably no rain</source>
      <translation>Einzelecho: wahrscheinlich kein Regen</translation>
    </message>
    <message>
      <source>mostly clutter: may be no rain</source>
      <translation>überwiegend Clutter: vielleicht kein Regen</translation>
    </message>
    <message>
      <source>Heavy-rain certificate</source>
      <translation>Starkregennachweis</translation>
    </message>
    <message>
      <source>Heavy-rain index of each radar cell</source>
      <translation>Starkregenindex jeder Radarzelle</translation>
    </message>
    <message>
      <source>The evidence for {place}</source>
      <translation>Belege für {place}</translation>
    </message>
    <message>
      <source>The places, each with its governing duration</source>
      <translation>Die Orte mit ihrer maßgebenden Dauerstufe</translation>
    </message>
    <message>
      <source>Course of the rain (times in {zone})</source>
      <translation>Verlauf (Zeiten in {zone})</translation>
    </message>
    <message>
      <source>, yellow: governing duration</source>
      <translation>, gelb: maßgebende Dauerstufe</translation>
    </message>
    <message>
      <source>Largest sums against synthetic design depths (T: return period in years)</source>
      <translation>Größte Summen im Vergleich mit synthetischen Bemessungshöhen (T: Wiederkehrzeit in Jahren)</translation>
    </message>
    <message>
      <source>Largest sums against KOSTRA-DWD-2020 (T: return period in years)</source>
      <translation>Größte Summen im Vergleich zu KOSTRA-DWD-2020 (T: Wiederkehrzeit in Jahren)</translation>
    </message>
    <message>
      <source>Largest sums and their rarity</source>
      <translation>Größte Summen und ihre Seltenheit</translation>
    </message>
    <message>
      <source>Rain before the event</source>
      <translation>Vorregen</translation>
    </message>
    <message>
      <source>The 3 × 3 cells, governing duration</source>
      <translation>3 × 3 Zellen, maßgebende Dauerstufe</translation>
    </message>
    <message>
      <source>Largest sums of the radar and of the gauge “{name}”</source>
      <translation>Größte Summen des Radars und des Regenmessers „{name}“</translation>
    </message>
    <message>
      <source>Synthetic data: this rain never fell.</source>
      <translation>Synthetische Daten: Dieser Regen ist nie gefallen.</translation>
    </message>
    <message>
      <source>Page {page} of {pages}</source>
      <translation>Seite {page} von {pages}</translation>
    </message>
    <message>
      <source>The PDF cannot be written.</source>
      <translation>Das PDF kann nicht geschrieben werden.</translation>
    </message>
    <message>
      <source>The report is written: {file}</source>
      <translation>Der Bericht wurde erstellt: {file}</translation>
    </message>
    <message>
      <source>Open PDF</source>
      <translation>PDF öffnen</translation>
    </message>
    <message>
      <source>Depths in mm; T is the return period in years.</source>
      <translation>Niederschlagshöhen in mm; T ist die Wiederkehrzeit in Jahren.</translation>
    </message>
    <message>
      <source>In brackets: KOSTRA-DWD-2020.</source>
      <translation>In Klammern: KOSTRA-DWD-2020.</translation>
    </message>
    <message>
      <source>In brackets: synthetic design depths.</source>
      <translation>In Klammern: synthetische Bemessungshöhen.</translation>
    </message>
    <message>
      <source>* extrapolated.</source>
      <translation>* extrapoliert.</translation>
    </message>
    <message>
      <source>Method: annual maxima of sliding sums, scaled over all durations and fitted with one GEV, after DWA-A 531 (2025). The range of 95 % comes from 100 fits to years drawn at random.</source>
      <translation>Verfahren: Jahresmaxima gleitender Summen, über alle Dauerstufen skaliert und mit einer gemeinsamen GEV angepasst, nach DWA-A 531 (2025). Die 95-%-Spanne beruht auf 100 Anpassungen an zufällig gezogene Jahre.</translation>
    </message>
    <message>
      <source>{count} years from {first} to {last}</source>
      <translation>{count} Jahre von {first} bis {last}</translation>
    </message>
    <message>
      <source>The charts show the first {count} places. The table has all.</source>
      <translation>Die Diagramme zeigen die ersten {count} Orte. Die Tabelle enthält alle.</translation>
    </message>
    <message>
      <source>The pages are being laid out…</source>
      <translation>Die Seiten werden erstellt…</translation>
    </message>
    <message>
      <source>Cancelled. The PDF was not written.</source>
      <translation>Abgebrochen. Die PDF-Datei wurde nicht geschrieben.</translation>
    </message>
  </context>
</TS>
