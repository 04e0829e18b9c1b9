//! The CLP(Flex) front end.
