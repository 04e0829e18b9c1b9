require("offside.buffer").set_up()
