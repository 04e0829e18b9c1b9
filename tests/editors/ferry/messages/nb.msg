Departures: Dagens avganger
SeatsLeft seats: #{show seats} ledige plasser
Book: Bestill én plass
