<contacts><name>Ek</name></contacts>
