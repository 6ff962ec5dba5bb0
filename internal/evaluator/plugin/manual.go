package plugin

// Manual runs no model: the user evaluates the points.
const Manual Protocol = "manual"
