# The timetable
Departures: Today's departures
SeatsLeft seats@Int: #{show seats} seats left
Book: Book a seat
