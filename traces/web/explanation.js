function showExplanation(){} function placeOfError(){}
