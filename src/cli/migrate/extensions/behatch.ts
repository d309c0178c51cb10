import type { Steps } from "./steps";

export const BEHATCH_STEPS: Steps = {
  iSendARequestTo: "I send a :method request to :url",
  iSendARequestToWithParameters: "I send a :method request to :url with parameters:",
  iSendARequestToWithBody: "I send a :method request to :url with body:",
  theResponseShouldBeEqualTo: [
    "the response should be equal to",
    "the response should be equal to:",
  ],
  theResponseShouldBeEmpty: "the response should be empty",
  theHeaderShouldBeEqualTo: "the header :name should be equal to :value",
  theHeaderShouldNotBeEqualTo: "the header :name should not be equal to :value",
  theHeaderShouldContain: "the header :name should contain :value",
  theHeaderShouldNotContain: "the header :name should not contain :value",
  theHeaderShouldNotExist: "the header :name should not exist",
  theHeaderShouldMatch: "the header :name should match :regex",
  theHeaderShouldNotMatch: "the header :name should not match :regex",
  theResponseShouldExpireInTheFuture: "the response should expire in the future",
  iAddHeaderEqualTo: "I add :name header equal to :value",
  theResponseShouldBeEncodedIn: "the response should be encoded in :encoding",
  printLastResponseHeaders: "print last response headers",
  printTheCorrespondingCurlCommand: "print the corresponding curl command",
  theResponseShouldBeInJson: "the response should be in JSON",
  theResponseShouldNotBeInJson: "the response should not be in JSON",
  theJsonNodeShouldBeEqualTo: "the JSON node :node should be equal to :text",
  theJsonNodesShouldBeEqualTo: "the JSON nodes should be equal to:",
  theJsonNodeShouldMatch: "the JSON node :node should match :pattern",
  theJsonNodeShouldBeNull: "the JSON node :node should be null",
  theJsonNodeShouldNotBeNull: "the JSON node :node should not be null",
  theJsonNodeShouldBeTrue: "the JSON node :node should be true",
  theJsonNodeShouldBeFalse: "the JSON node :node should be false",
  theJsonNodeShouldBeEqualToTheString: "the JSON node :node should be equal to the string :text",
  theJsonNodeShouldBeEqualToTheNumber: "the JSON node :node should be equal to the number :number",
  theJsonNodeShouldHaveElements: "the JSON node :node should have :count element(s)",
  theJsonNodeShouldContain: "the JSON node :node should contain :text",
  theJsonNodesShouldContain: "the JSON nodes should contain:",
  theJsonNodeShouldNotContain: "the JSON node :node should not contain :text",
  theJsonNodesShouldNotContain: "the JSON nodes should not contain:",
  theJsonNodeShouldExist: "the JSON node :name should exist",
  theJsonNodeShouldNotExist: "the JSON node :name should not exist",
  theJsonShouldBeValidAccordingToThisSchema: "the JSON should be valid according to this schema:",
  theJsonShouldBeInvalidAccordingToThisSchema:
    "the JSON should be invalid according to this schema:",
  theJsonShouldBeValidAccordingToTheSchema:
    "the JSON should be valid according to the schema :filename",
  theJsonShouldBeInvalidAccordingToTheSchema:
    "the JSON should be invalid according to the schema :filename",
  theJsonShouldBeEqualTo: "the JSON should be equal to:",
  printLastJsonResponse: "print last JSON response",
  theJsonShouldBeValidAccordingToTheSwaggerSchema:
    "the JSON should be valid according to swagger :dumpPath dump schema :schemaName",
  theJsonShouldNotBeValidAccordingToTheSwaggerSchema:
    "the JSON should not be valid according to swagger :dumpPath dump schema :schemaName",
  theResponseShouldBeInXml: "the response should be in XML",
  theResponseShouldNotBeInXml: "the response should not be in XML",
  theXmlElementShouldExist: "the XML element :element should exist(s)",
  theXmlElementShouldNotExist: "the XML element :element should not exist(s)",
  theXmlElementShouldBeEqualTo: "the XML element :element should be equal to :text",
  theXmlElementShouldNotBeEqualTo: "the XML element :element should not be equal to :text",
  theXmlAttributeShouldExist: "the XML attribute :attribute on element :element should exist(s)",
  theXmlAttributeShouldNotExist:
    "the XML attribute :attribute on element :element should not exist(s)",
  theXmlAttributeShouldBeEqualTo:
    "the XML attribute :attribute on element :element should be equal to :text",
  theXmlAttributeShouldNotBeEqualTo:
    "the XML attribute :attribute on element :element should not be equal to :text",
  theXmlElementShouldHaveNChildElements: "the XML element :element should have :count element(s)",
  theXmlElementShouldContain: "the XML element :element should contain :text",
  theXmlElementShouldNotContain: "the XML element :element should not contain :text",
  theXmlShouldUseTheNamespace: "the XML should use the namespace :namespace",
  theXmlShouldNotUseTheNamespace: "the XML should not use the namespace :namespace",
  printLastXmlResponse: "print last XML response",
  theXmlFeedShouldBeValidAccordingToItsDtd: "the XML feed should be valid according to its DTD",
  theXmlFeedShouldBeValidAccordingToTheXsd:
    "the XML feed should be valid according to the XSD :filename",
  theXmlFeedShouldBeValidAccordingToThisXsd: "the XML feed should be valid according to this XSD:",
  theXmlFeedShouldBeValidAccordingToTheRelaxNgSchema:
    "the XML feed should be valid according to the relax NG schema :filename",
  theXmlFeedShouldBeValidAccordingToThisRelaxNgSchema:
    "the XML feed should be valid according to this relax NG schema:",
  theAtomFeedShouldBeValid: "the atom feed should be valid",
  theRss2FeedShouldBeValid: "the RSS2 feed should be valid",
};
