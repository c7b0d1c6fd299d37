// Stands in the bundle for what danfojs loads to make tensors, plots and files. We only group and aggregate, and those
// libraries took a second to load. A data frame asks whether its data is a Tensor.
module.exports = { Tensor: class {} };
