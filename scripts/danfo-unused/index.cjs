// This package stands in for the libraries that danfojs-node loads to make tensors, plots and files. fairhc only groups
// and aggregates, and TensorFlow alone takes 270 MB. package.json installs it in place of the four largest, and the
// build bundles it in place of all of them. A data frame asks whether its data is a Tensor, so that class must exist.
module.exports = { Tensor: class {} };
